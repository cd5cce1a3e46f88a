using System.Diagnostics;
using System.Globalization;
using JointFatigue.Benchmarking.Synthetic;
using JointFatigue.Engine.Cpu;
using JointFatigue.Formats;
using JointFatigue.Formats.Tables;
using JointFatigue.Model;
using JointFatigue.Studies;

namespace JointFatigue.Benchmarking.Speed;

/// <summary>The measurements of <c>jointfatigue run</c> that docs/performance.md reports.</summary>
internal static class RunBenchmarks
{
    private const int ScalarRings = 12;

    public static void Speed(Workbench bench)
    {
        InstructionSet[] sets =
        [
            .. Enum.GetValues<InstructionSet>()
                .Reverse()
                .Where(set => set == CpuEngine.Best || (set < CpuEngine.Best && set == InstructionSet.Avx2)),
        ];
        bool onDevice = bench.Device != Device.Cpu;
        List<string[]> rows = [];
        foreach (var signal in (SignalKind[])[SignalKind.White, SignalKind.Rough, SignalKind.Smooth, SignalKind.Blocks])
        {
            var body = Standard(bench) with { Signal = signal };
            var loads = body.LoadsOf(0).Next((int)body.Steps);
            double[] rates = bench.BestOfRounds<double>(
                $"speed, {Spelling.Of(signal)}",
                rate => -rate,
                [
                    () => ScalarRate(body, LoadHistory.FromChannels(loads)),
                    .. sets.Select(set => (Func<double>)(() => bench.Run(body, Device.Cpu, 1, set).MillionsPerSecond)),
                    .. onDevice ? [() => bench.Run(body).MillionsPerSecond] : Array.Empty<Func<double>>(),
                ]
            );
            rows.Add([
                Spelling.Of(signal),
                $"{TurningShare(loads[0]):P0}",
                $"{rates[0]:N0}",
                .. rates.Skip(1).Select(rate => $"{rate:N0} ({rate / rates[0]:F1}×)"),
            ]);
        }

        bench.Print(
            $"Million stress samples per second, whole process, against the bare scalar loop ({Workbench.Describe(Standard(bench))}):",
            [
                "signal",
                "turning points",
                "scalar loop",
                .. sets.Select(set => $"{CpuEngine.Name(set)}, 1 thread"),
                .. onDevice ? [Spelling.Of(bench.Device)] : Array.Empty<string>(),
            ],
            rows
        );
    }

    public static void Threads(Workbench bench)
    {
        var body = Standard(bench) with { Steps = bench.SizedSteps(1_000_000) };
        int[] counts = [.. new[] { 1, 2, bench.Threads }.Distinct()];
        var runs = bench.BestOfRounds<TimedRun>(
            "threads",
            run => run.Seconds,
            [.. counts.Select(count => (Func<TimedRun>)(() => bench.Run(body, Device.Cpu, count, CpuEngine.Best)))]
        );
        bench.Print(
            $"Threads of the CPU path, whole process ({Workbench.Describe(body)}):",
            ["threads", "seconds", "against one"],
            counts.Select((count, i) => new[] { $"{count}", $"{runs[i].Seconds:F2}", $"{runs[0].Seconds / runs[i].Seconds:F2}×" })
        );
    }

    public static void Scaling(Workbench bench)
    {
        var small = new SyntheticBody { Joints = bench.Sized(500), Steps = bench.SizedSteps(300_000) };
        SyntheticBody[] bodies = [small, small with { Steps = 10 * small.Steps }, small with { Joints = 10 * small.Joints }];
        var runs = bench.BestOfRounds<TimedRun>(
            "scaling",
            run => run.Seconds,
            [.. bodies.Select(body => (Func<TimedRun>)(() => bench.Run(body)))]
        );
        bench.Print(
            "Ten times the steps, and ten times the joints, whole process:",
            ["joints", "steps", "seconds", "peak memory, MB"],
            bodies.Select(
                (body, i) =>
                    new[]
                    {
                        $"{body.Joints:N0}",
                        $"{body.Steps:N0}",
                        $"{runs[i].Seconds:F2} ({runs[i].Seconds / runs[0].Seconds:F1}×)",
                        $"{runs[i].PeakMegabytes:F0} ({runs[i].PeakMegabytes / runs[0].PeakMegabytes:F2}×)",
                    }
            )
        );
    }

    /// <summary>The reference job, with every joint counted and with all but the worst 2 % offered for screening.</summary>
    public static void Reference(Workbench bench)
    {
        var body = bench.Reference;
        bench.Status("reference job");
        var full = bench.Run(body);
        var damages = Damages(bench);
        double threshold = damages.Values.OrderDescending().ElementAt(body.Joints / 50);
        var screened = bench.Run(body, "--screen", threshold.ToString(CultureInfo.InvariantCulture));
        var counted = Damages(bench);
        int same = counted.Count(joint => joint.Value == damages[joint.Key]),
            missed = damages.Count(joint => joint.Value > threshold && !counted.ContainsKey(joint.Key));
        bench.Print(
            $"The reference job, one run each ({Workbench.Describe(body)}; {(double)full.Record["stress_samples"]!:0.0e0} stress samples):",
            ["run", "joints counted", "seconds", "reading + computing + writing", "peak memory, MB"],
            [Row("every joint", damages.Count, full), Row($"`--screen {threshold:0.00e0}`, the worst 2 %", counted.Count, screened)]
        );
        bench.Out.WriteLine(
            $"\nScreening was {full.Seconds / screened.Seconds:F1}× faster. Of the {counted.Count:N0} joints that it counted, {same:N0} have the same damage to the last bit, "
                + $"and it skipped {missed:N0} above the threshold."
        );

        static string[] Row(string name, int joints, TimedRun run) =>
            [
                name,
                $"{joints:N0}",
                $"{run.Seconds:F1}",
                string.Join(" + ", run.Record["seconds"]!.AsObject().Select(part => $"{(double)part.Value!:F1}")),
                $"{run.PeakMegabytes:F0}",
            ];
    }

    private static SyntheticBody Standard(Workbench bench) => new() { Joints = bench.Sized(1000), Steps = bench.SizedSteps(400_000) };

    private static double TurningShare(float[] x) =>
        Enumerable.Range(1, x.Length - 2).Count(i => (x[i + 1] >= x[i]) != (x[i] >= x[i - 1])) / (double)x.Length;

    /// <summary>The loop alone, on loads that are already in memory.</summary>
    private static double ScalarRate(SyntheticBody body, LoadHistory loads)
    {
        var settings = new AnalysisSettings();
        var rings = body.MakeJoints().SelectMany(joint => JointRings.Of(joint, settings)).Take(ScalarRings).ToList();
        var loop = new ScalarLoop(body.Channels, settings.Angles);
        var clock = Stopwatch.StartNew();
        rings.ForEach(ring => loop.Count(ring, loads));
        return (double)rings.Count * settings.Angles * loads.Steps / clock.Elapsed.TotalSeconds / 1e6;
    }

    /// <summary>The joints that the last run counted.</summary>
    private static Dictionary<string, double> Damages(Workbench bench)
    {
        using var table = TableFile.Open(Path.Combine(bench.Results, "joints.parquet"), bench.Warn);
        var columns = new TableColumns(table);
        var (joint, damage, screened) = (columns.Words("joint"), columns.Numbers("damage"), columns.Numbers("screened"));
        return Enumerable
            .Range(0, columns.Read(Limits.Joints, bench.Warn))
            .Where(row => screened.Values[row] == 0)
            .ToDictionary(row => joint.Values[row], row => damage.Values[row]);
    }
}
