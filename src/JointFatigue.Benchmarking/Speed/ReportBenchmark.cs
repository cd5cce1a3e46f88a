using JointFatigue.Formats.Reports;

namespace JointFatigue.Benchmarking.Speed;

/// <summary>What the report adds to a run.</summary>
internal static class ReportBenchmark
{
    public static void Measure(Workbench bench)
    {
        // The report grows with the joints, so those are the reference job's.
        var body = bench.Reference with { Steps = bench.SizedSteps(100_000) };
        string job = bench.JobOf(body);
        var runs = bench.BestOfRounds("report", Writing, [Command.Run(job), new(["run", job])]);
        long bytes = new FileInfo(Path.Combine(bench.Results, Page.FileName)).Length;

        // The report is made within the writing stage, whose time is not hidden by the noise of the count.
        double added = Writing(runs[1]) - Writing(runs[0]);
        bench.Print(
            $"The report of a run ({Workbench.Describe(body)}):",
            ["writing without it, s", "with it, s", "share of the whole run", "size, MB"],
            [
                [$"{Writing(runs[0]):F2}", $"{Writing(runs[1]):F2}", $"{added / runs[1].Seconds:P1}", $"{bytes / 1e6:F1}"],
            ]
        );
    }

    private static double Writing(TimedRun run) => run.Stage("writing");
}
