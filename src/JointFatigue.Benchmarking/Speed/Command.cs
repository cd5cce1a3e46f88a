using JointFatigue.Engine.Cpu;

namespace JointFatigue.Benchmarking.Speed;

/// <summary>A command to be timed. Unless it says otherwise, it runs on the device and the threads that the user chose.</summary>
/// <param name="Words">The command's name, its job and its own options.</param>
internal sealed record Command(string[] Words)
{
    public Device? Device { get; init; }

    public int? Threads { get; init; }

    public InstructionSet Instructions { get; init; } = CpuEngine.Best;

    /// <summary>Whether the release that is measured against runs it too.</summary>
    public bool Contested { get; init; }

    public string RecordName => Words[0] == "scatter" ? "summary.json" : $"{Words[0]}.json";

    /// <summary>Without its report.</summary>
    public static Command Run(string job, params string[] options) => new(["run", job, "--no-report", .. options]);

    /// <summary>As releases are compared: on one thread, and with the other release's turn straight after.</summary>
    public Command InContest() => this with { Threads = 1, Contested = true };
}
