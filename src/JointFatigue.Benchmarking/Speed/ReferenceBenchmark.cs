namespace JointFatigue.Benchmarking.Speed;

/// <summary>The reference job: by default, with every angle counted, and with all but the worst 2 % offered for screening.</summary>
internal static class ReferenceBenchmark
{
    public static void Measure(Workbench bench)
    {
        var body = bench.Reference;
        bench.Status("reference job");
        string job = bench.JobOf(body);
        var pair = new ScreenedPair(bench, job);
        var (full, screened) = (pair.Full(), pair.Screened());
        var all = bench.Time(Command.Run(job, "--all-angles") with { Threads = 1 });
        int same = bench.Damages().Count(joint => joint.Value == pair.Damages[joint.Key]);
        bench.Print(
            $"The reference job, one thread, one run each ({Workbench.Describe(body)}; {full.StressSamples:0.0e0} stress samples):",
            [
                "run",
                "joints counted",
                "samples computed",
                "seconds",
                "reading + computing + writing",
                "peak memory, MB",
                .. bench.RivalTitles,
            ],
            [Row("default", full), Row("`--all-angles`", all), Row($"`--screen {pair.Threshold:0.00e0}`, the worst 2 %", screened)]
        );
        string verdict = bench.Checked(
            same == body.Joints,
            $"Of the {body.Joints:N0} joints, {same:N0} have the damage of `--all-angles` to the last bit."
        );
        bench.Out.WriteLine(
            $"\nThe default was {all.Seconds / full.Seconds:F1}× as fast as `--all-angles`. {verdict}\n"
                + $"Screening was {full.Seconds / screened.Seconds:F1}× as fast as the default. {pair.Verdict()}"
        );

        string[] Row(string name, TimedRun run) =>
            [
                name,
                $"{run.JointsCounted:N0}",
                run.ShareOf(full),
                $"{run.Seconds:F1}",
                run.Stages,
                $"{run.PeakMegabytes:F0}",
                .. bench.RivalCells(run, Workbench.WholeProcess),
            ];
    }
}
