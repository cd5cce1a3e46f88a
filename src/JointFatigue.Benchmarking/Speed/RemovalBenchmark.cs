using JointFatigue.Benchmarking.Synthetic;
using JointFatigue.Model;
using JointFatigue.Studies;
using JointFatigue.Studies.Layouts;

namespace JointFatigue.Benchmarking.Speed;

/// <summary>A sweep that finds its layouts' forces from an influence, beside one that is given them.</summary>
internal static class RemovalBenchmark
{
    private const int JointsPerCandidate = 5;

    // The forces of all layouts would be 14 million rows, so only one layout in so many is given, and the time is scaled.
    private const int Share = 10;

    public static void Measure(Workbench bench)
    {
        var body = new SyntheticBody
        {
            Joints = JointsPerCandidate * bench.Sized(300),
            Steps = bench.SizedSteps(20_000),
            Events = 2,
        };
        var (removals, job, given) = Prepare(bench, body);
        double scale = (double)removals.Length / Given(removals.Length);
        string[] options = ["--target-life", "1", "--diameters", "none"];
        string[][] commands =
        [
            ["sweep", given],
            ["sweep", job, "--remove", Path.Combine(Path.GetDirectoryName(job)!, "removed.csv")],
        ];
        var runs = bench.BestOfRounds("removal", Workbench.WholeProcess, commands.Select(words => new Command([.. words, .. options])));
        bench.Print(
            $"{removals.Length:N0} layouts that each lack {removals[0].Joints.Count} of {body.Joints / JointsPerCandidate:N0} candidates, "
                + $"with `{string.Join(' ', options)}`, whole process ({Workbench.Describe(body)}):",
            ["forces", "layouts", "joints counted", "seconds", "seconds for all layouts", "peak memory, MB"],
            [Row("given, in Parquet", runs[0], Given(removals.Length)), Row("from the influence", runs[1], removals.Length)]
        );

        string[] Row(string name, TimedRun run, int layouts) =>
            [
                name,
                $"{layouts:N0}",
                $"{run.JointsCounted:N0}",
                $"{run.Seconds:F1}",
                $"{run.Seconds * removals.Length / layouts:F1} "
                    + $"({run.Seconds * removals.Length / layouts / (scale * runs[0].Seconds):F2}×)",
                $"{run.PeakMegabytes:F0}",
            ];
    }

    private static int Given(int layouts) => Math.Max(1, layouts / Share);

    private static (Removal[] Removals, string Job, string Given) Prepare(Workbench bench, SyntheticBody body)
    {
        Joint[] joints = [.. body.MakeJoints()];
        var (influence, random) = (new SyntheticInfluence(joints, JointsPerCandidate), new Random(1));
        Removal[] removals =
        [
            .. Enumerable
                .Range(0, bench.Sized(200))
                .Select(layout => new Removal(
                    $"{layout}",
                    [.. influence.Candidates.OrderBy(_ => random.Next()).Take(Math.Max(1, influence.Candidates.Length / 10))]
                )),
        ];
        string folder = bench.NewFolder("removal"),
            job = SyntheticJob.WriteWithTorsion(body, folder, bench.Cancellation);
        influence.AddTo(job);
        File.WriteAllLines(
            Path.Combine(folder, "removed.csv"),
            removals.SelectMany(layout => layout.Joints, (layout, joint) => $"{layout.Name},{joint}").Prepend("layout,joint")
        );
        using var engine = Engines.Open(Device.Cpu, bench.Threads, bench.Warn);
        var solver = LayoutSolver.Open(engine, joints, influence.InMemory(body.Channels), bench.Threads, bench.Cancellation);
        return (
            removals,
            job,
            SyntheticJob.WriteLayouts(body, solver.Solve(removals[..Given(removals.Length)]), bench.NewFolder("given"), bench.Cancellation)
        );
    }
}
