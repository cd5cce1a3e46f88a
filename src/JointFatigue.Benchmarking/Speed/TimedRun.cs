using System.Text.Json.Nodes;

namespace JointFatigue.Benchmarking.Speed;

/// <summary>A command of the tool, timed from its start to its exit.</summary>
/// <param name="Seconds">The whole process: start-up, reading, computing and writing.</param>
/// <param name="Record">The JSON record that it wrote.</param>
internal sealed record TimedRun(double Seconds, JsonNode Record)
{
    /// <summary>The same command of the release that is measured against, if that was timed.</summary>
    public TimedRun? Rival { get; init; }

    public double StressSamples => (double)Record["stress_samples"]!;

    /// <summary>A release that does not record them computes all.</summary>
    public double ComputedSamples => (double?)Record["computed_samples"] ?? StressSamples;

    public double MillionsPerSecond => ComputedSamples / Seconds / 1e6;

    public double PeakMegabytes => (double)Record["peak_memory_bytes"]! / 1e6;

    public long JointsCounted => (long)Record["joints"]! - (long)Record["screened"]!;

    public double Computing => Stage("computing");

    public string Stages => string.Join(" + ", Record["seconds"]!.AsObject().Select(stage => $"{(double)stage.Value!:F1}"));

    public double Stage(string name) => (double)Record["seconds"]![name]!;

    /// <summary>What it computed, as a share of all the samples of a run that screened no joint out.</summary>
    public string ShareOf(TimedRun unscreened) => $"{ComputedSamples / unscreened.StressSamples:P0}";
}
