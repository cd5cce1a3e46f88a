namespace JointFatigue.Cli;

/// <summary>The datasets that are installed beside the program.</summary>
internal static class Shipped
{
    /// <summary>A material with the published constants of every method that has any.</summary>
    public static string Methods => Dataset("published/methods.toml");

    public static string Dataset(string name) => Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "datasets", name));
}
