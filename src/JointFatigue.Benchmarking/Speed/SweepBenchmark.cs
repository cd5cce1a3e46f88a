using JointFatigue.Benchmarking.Synthetic;

namespace JointFatigue.Benchmarking.Speed;

/// <summary>Many small layouts beside one body of a tenth as many joints, under the same loads.</summary>
internal static class SweepBenchmark
{
    private const int JointsPerLayout = 200;

    public static void Measure(Workbench bench)
    {
        int layouts = bench.Sized(250);
        var body = new SyntheticBody
        {
            Joints = layouts * JointsPerLayout / 10,
            Channels = 6,
            Steps = bench.SizedSteps(20_000),
            Events = 2,
        };
        string job = SyntheticJob.WriteLayouts(
            body with
            {
                Joints = JointsPerLayout,
            },
            layouts,
            bench.NewFolder("layouts"),
            bench.Cancellation
        );
        string[] target = ["--target-life", "1"];
        string[][] sweeps =
        [
            ["--no-screen", "--diameters", "none"],
            ["--diameters", "none"],
            [],
        ];
        var runs = bench.BestOfRounds(
            "sweep",
            Workbench.WholeProcess,
            [Command.Run(bench.JobOf(body)), .. sweeps.Select(options => new Command(["sweep", job, .. target, .. options]))]
        );
        bench.Print(
            $"A sweep of {layouts:N0} layouts of {JointsPerLayout} joints with `{string.Join(' ', target)}`, against a run, "
                + $"whole process ({Workbench.Describe(body)}):",
            ["command", "joints counted", "samples computed", "seconds", "million computed per second", "peak memory, MB"],
            runs.Select(Row)
        );

        string[] Row(TimedRun run, int i) =>
            [
                $"`{(i == 0 ? "run" : string.Join(' ', ["sweep", .. sweeps[i - 1]]))}`",
                $"{run.JointsCounted:N0}",
                run.ShareOf(runs[Math.Min(i, 1)]),
                $"{run.Seconds:F1}{(i > 1 ? $" ({runs[1].Seconds / run.Seconds:F1}× faster)" : "")}",
                i > 1 ? "" : $"{run.MillionsPerSecond:N0} ({run.MillionsPerSecond / runs[0].MillionsPerSecond:P0})",
                $"{run.PeakMegabytes:F0}",
            ];
    }
}
