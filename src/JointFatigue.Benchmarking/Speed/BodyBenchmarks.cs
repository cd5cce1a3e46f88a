using JointFatigue.Benchmarking.Synthetic;
using JointFatigue.Formats;

namespace JointFatigue.Benchmarking.Speed;

/// <summary>Jobs of the shapes that real bodies have: hundreds of modes, solved forces, dozens of events, and force histories.</summary>
internal static class BodyBenchmarks
{
    public static void Modal(Workbench bench)
    {
        var smooth = Smooth(bench) with { Channels = 400 };
        var modal = smooth with { Signal = SignalKind.Modal };
        List<string[]> rows = [];
        List<string> verdicts = [];
        foreach (var body in (SyntheticBody[])[smooth, modal])
        {
            var pair = new ScreenedPair(bench, bench.JobOf(body));
            var runs = bench.BestOfRounds($"modal, {Spelling.Of(body.Signal)}", Workbench.WholeProcess, pair.Full, pair.Screened);
            rows.AddRange(Row(body, runs[0], runs[0]), Row(body, runs[1], runs[0]));
            verdicts.Add(pair.Verdict());
            bench.Forget(body);
        }

        var wide = modal with { Channels = 1000 };
        var widest = bench.BestOfRounds("modal, 1,000 channels", Workbench.WholeProcess, [Command.Run(bench.JobOf(wide)).InContest()])[0];
        rows.Add(Row(wide, widest, widest));
        bench.Forget(wide);
        bench.Print(
            $"Hundreds of channels, one thread, whole process ({modal.Joints:N0} joints, {modal.Steps:N0} steps in one event):",
            [
                "channels",
                "run",
                "joints counted",
                "samples computed",
                "seconds",
                "reading + computing + writing",
                "peak memory, MB",
                .. bench.RivalTitles,
            ],
            rows
        );
        bench.Out.WriteLine($"\n{string.Join('\n', verdicts)}");

        string[] Row(SyntheticBody body, TimedRun run, TimedRun full) =>
            [
                $"{body.Channels:N0} {(body.Signal == SignalKind.Modal ? "modal" : "independent, smooth")}",
                run == full ? "default" : "`--screen`, the worst 2 %",
                $"{run.JointsCounted:N0}",
                run.ShareOf(full),
                $"{run.Seconds:F1}{(run == full ? "" : $" ({full.Seconds / run.Seconds:F1}× faster)")}",
                run.Stages,
                $"{run.PeakMegabytes:F0}",
                .. bench.RivalCells(run, Workbench.WholeProcess),
            ];
    }

    public static void Solved(Workbench bench)
    {
        int steps = bench.SizedSteps(400_000);
        string job = SolvedFloor.Write(steps, bench.NewFolder("floor"), bench.Cancellation);
        var runs = bench.BestOfRounds(
            "solved",
            Workbench.WholeProcess,
            [Command.Run(job).InContest(), Command.Run(job, "--all-angles").InContest()]
        );
        bench.Print(
            $"The FE-solved floor, one thread, whole process ({runs[0].JointsCounted:N0} joints, {SolvedFloor.Cases.Length} channels, "
                + $"{steps:N0} steps in one event):",
            ["run", "samples computed", "seconds", .. bench.RivalTitles],
            [Row("default", runs[0]), Row("`--all-angles`", runs[1])]
        );

        string[] Row(string name, TimedRun run) =>
            [name, run.ShareOf(run), $"{run.Seconds:F2}", .. bench.RivalCells(run, Workbench.WholeProcess)];
    }

    public static void Events(Workbench bench)
    {
        var one = Smooth(bench);
        (SyntheticBody Body, string[] Options)[] trials =
        [
            .. from options in (string[][])[[], ["--all-angles"]]
            from body in new[] { one, one with { Events = 40 } }
            select (body, options),
        ];
        var runs = bench.BestOfRounds(
            "events",
            run => run.Computing,
            trials.Select(trial => Command.Run(bench.JobOf(trial.Body), trial.Options).InContest())
        );
        bench.Print(
            $"The same length in one event and in many, one thread, computing time ({one.Joints:N0} joints, {one.Channels} channels, "
                + $"{one.Steps:N0} smooth steps):",
            ["run", "events", "samples computed", "seconds", .. bench.RivalTitles],
            runs.Select((run, i) => Row(trials[i], run, runs[i - (i % 2)]))
        );

        string[] Row((SyntheticBody Body, string[] Options) trial, TimedRun run, TimedRun single) =>
            [
                trial.Options is [var option] ? $"`{option}`" : "default",
                $"{trial.Body.Events}",
                run.ShareOf(run),
                $"{run.Computing:F2} ({run.Computing / single.Computing:F2}×)",
                .. bench.RivalCells(run, own => own.Computing),
            ];
    }

    public static void Histories(Workbench bench)
    {
        var brief = new SyntheticBody
        {
            Joints = bench.Sized(200),
            Channels = 6,
            Steps = bench.SizedSteps(2500),
            Events = 1,
        };
        SyntheticBody[] bodies = [brief, brief with { Steps = 10 * brief.Steps }];
        var runs = bench.BestOfRounds(
            "histories",
            run => run.PeakMegabytes,
            bodies.Select(body => Command.Run(Write(body)) with { Threads = 1 })
        );
        bench.Print(
            $"Force histories of {brief.Joints:N0} joints, in the order of time, one thread, whole process:",
            ["steps", "rows", "seconds", "reading + computing + writing", "peak memory, MB"],
            bodies.Zip(runs, Row)
        );

        string Write(SyntheticBody body) => SyntheticHistories.Write(body, bench.NewFolder($"histories{body.Steps}"), bench.Cancellation);

        string[] Row(SyntheticBody body, TimedRun run) =>
            [
                $"{body.Steps:N0}",
                $"{2 * body.Joints * body.Steps:N0}",
                $"{run.Seconds:F1} ({run.Seconds / runs[0].Seconds:F1}×)",
                run.Stages,
                $"{run.PeakMegabytes:F0} ({run.PeakMegabytes / runs[0].PeakMegabytes:F2}×)",
            ];
    }

    private static SyntheticBody Smooth(Workbench bench) =>
        new()
        {
            Joints = bench.Sized(500),
            Steps = bench.SizedSteps(100_000),
            Events = 1,
            Signal = SignalKind.Smooth,
        };
}
