using JointFatigue.Engine.Cpu;
using JointFatigue.Formats;

namespace JointFatigue.Benchmarking.Speed;

/// <summary>Another release of the tool, which is timed beside this one.</summary>
/// <param name="Program">The words that start it.</param>
/// <param name="Version">As it gives it.</param>
internal sealed record Release(IReadOnlyList<string> Program, string Version)
{
    /// <summary>It is started once here, so that a wrong path is refused before anything is measured.</summary>
    /// <param name="path">Its assembly or its executable.</param>
    /// <param name="own">The words that start this release, whose host also starts an assembly.</param>
    /// <param name="launch">Starts it.</param>
    /// <param name="cancellation">Stops it.</param>
    public static Release At(string path, IReadOnlyList<string> own, Launcher launch, CancellationToken cancellation)
    {
        const string Wanted = "--against takes another release's JointFatigue.Cli.dll or its executable";
        if (!File.Exists(path))
            throw new BadInputException(path, $"{(Directory.Exists(path) ? "this is a folder" : "there is no such file")}; {Wanted}");
        string[] program = path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase)
            ? [own.Count > 1 ? own[0] : "dotnet", Path.GetFullPath(path)]
            : [Path.GetFullPath(path)];
        string printed;
        try
        {
            printed = launch([.. program, "--version"], CpuEngine.Best, cancellation);
        }
        catch (IOException exception)
        {
            throw new BadInputException(path, $"it does not start ({exception.Message.Split('\n')[0]}); {Wanted}");
        }

        string version = printed.Trim().Split(' ')[^1].Split('+')[0];
        return System.Version.TryParse(version.Split('-')[0], out _)
            ? new(program, version)
            : throw new BadInputException(path, $"it does not answer --version as this tool does; {Wanted}");
    }
}
