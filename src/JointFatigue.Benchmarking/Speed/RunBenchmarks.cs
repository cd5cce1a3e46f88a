using System.Diagnostics;
using JointFatigue.Benchmarking.Synthetic;
using JointFatigue.Engine.Cpu;
using JointFatigue.Formats;
using JointFatigue.Model;
using JointFatigue.Studies;

namespace JointFatigue.Benchmarking.Speed;

/// <summary>How the speed of <c>jointfatigue run</c> depends on the signal, the threads and the size of the job.</summary>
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

            // The scalar loop counts every angle, so its rivals must too.
            var run = Command.Run(bench.JobOf(body), "--all-angles");
            Command[] commands =
            [
                .. sets.Select(set => run with { Device = Device.Cpu, Threads = 1, Instructions = set }),
                .. onDevice ? [run] : Array.Empty<Command>(),
            ];
            Func<double>[] measurements =
            [
                () => ScalarRate(body, LoadHistory.FromChannels(loads)),
                .. commands.Select(command => (Func<double>)(() => bench.Time(command).MillionsPerSecond)),
            ];
            double[] rates = Array.ConvertAll(bench.Rounds($"speed, {Spelling.Of(signal)}", measurements), rounds => rounds.Max());
            rows.Add([
                Spelling.Of(signal),
                $"{TurningShare(loads[0]):P0}",
                $"{rates[0]:N0}",
                .. rates.Skip(1).Select(rate => $"{rate:N0} ({rate / rates[0]:F1}×)"),
            ]);
        }

        bench.Print(
            "Million stress samples per second with `--all-angles`, whole process, against the bare scalar loop "
                + $"({Workbench.Describe(Standard(bench))}):",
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
        var body = ScalingBodies(bench)[^1];
        int[] counts = [.. new[] { 1, 2, bench.Threads }.Distinct()];
        var runs = bench.BestOfRounds(
            "threads",
            Workbench.WholeProcess,
            counts.Select(count => Command.Run(bench.JobOf(body)) with { Device = Device.Cpu, Threads = count })
        );
        bench.Print(
            $"Threads of the CPU path, whole process ({Workbench.Describe(body)}):",
            ["threads", "seconds", "against one"],
            counts.Select((count, i) => new[] { $"{count}", $"{runs[i].Seconds:F2}", $"{runs[0].Seconds / runs[i].Seconds:F2}×" })
        );
    }

    public static void Scaling(Workbench bench)
    {
        var bodies = ScalingBodies(bench);
        var runs = bench.BestOfRounds("scaling", Workbench.WholeProcess, bodies.Select(body => Command.Run(bench.JobOf(body))));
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

    private static SyntheticBody Standard(Workbench bench) => new() { Joints = bench.Sized(500), Steps = bench.SizedSteps(400_000) };

    private static SyntheticBody[] ScalingBodies(Workbench bench)
    {
        var small = new SyntheticBody { Joints = bench.Sized(300), Steps = bench.SizedSteps(200_000) };
        return [small, small with { Steps = 10 * small.Steps }, small with { Joints = 10 * small.Joints }];
    }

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
}
