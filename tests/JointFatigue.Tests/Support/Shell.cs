using System.Diagnostics;

namespace JointFatigue.Tests.Support;

internal static class Shell
{
    public static Outcome Run(string[] commandLine, params (string Name, string Value)[] environment) =>
        RunIn("", commandLine, environment);

    public static Outcome RunIn(string folder, string[] commandLine, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(commandLine[0], commandLine[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, errors.GetAwaiter().GetResult());
    }

    public static string? Find(string program) =>
        Environment
            .GetEnvironmentVariable("PATH")
            ?.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);
}
