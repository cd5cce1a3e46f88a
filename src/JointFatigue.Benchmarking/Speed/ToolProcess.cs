using System.ComponentModel;
using System.Diagnostics;
using JointFatigue.Engine.Cpu;

namespace JointFatigue.Benchmarking.Speed;

/// <summary>Runs a command line to its end, and returns what it printed.</summary>
/// <exception cref="IOException">It failed.</exception>
internal delegate string Launcher(string[] commandLine, InstructionSet instructions, CancellationToken cancellation);

/// <summary>The <see cref="Launcher"/> that gives each command a process of its own.</summary>
internal static class ToolProcess
{
    public static string Run(string[] commandLine, InstructionSet instructions, CancellationToken cancellation)
    {
        var start = new ProcessStartInfo(commandLine[0], commandLine[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };

        // The runtime is told to hide the wider instructions, so that nothing in the process can use them.
        if (instructions < CpuEngine.Best)
            start.Environment[instructions == InstructionSet.Avx2 ? "DOTNET_EnableAVX512" : "DOTNET_EnableAVX2"] = "0";
        using var process = Start(start);
        var output = process.StandardOutput.ReadToEndAsync(CancellationToken.None);
        string errors;
        using (cancellation.Register(process.Kill))
        {
            errors = process.StandardError.ReadToEnd();
            process.WaitForExit();
        }

        cancellation.ThrowIfCancellationRequested();
        return process.ExitCode == 0
            ? output.GetAwaiter().GetResult()
            : throw new IOException($"'{string.Join(' ', commandLine)}' failed with status {process.ExitCode}: {errors.Trim()}");
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception exception)
        {
            throw new IOException(exception.Message, exception);
        }
    }
}
