namespace JointFatigue.Formats;

/// <summary>Something that the user can put right. The message names the file, the place in it, and the cause.</summary>
internal class BadInputException(string message) : Exception(message)
{
    public BadInputException(string file, string cause)
        : this($"{file}: {cause}") { }

    public BadInputException(string file, string place, string cause)
        : this($"{file}, {place}: {cause}") { }
}
