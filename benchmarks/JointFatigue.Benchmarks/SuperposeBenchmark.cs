using System.Diagnostics;
using JointFatigue.Benchmarking.Synthetic;
using JointFatigue.Engine;
using JointFatigue.Engine.Cpu;
using JointFatigue.Formats.Loads;
using JointFatigue.Model;
using JointFatigue.Numerics;
using JointFatigue.Studies;

namespace JointFatigue.Benchmarks;

/// <summary>
/// The CPU engine's superposition of 400 channels against OpenBLAS's sgemm, on one thread. Each contender makes the same signals from
/// the same blocks of loads, and is rated by the same number of operations. Only sgemm keeps all the signals of a block at once.
/// </summary>
internal sealed unsafe class SuperposeBenchmark<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    private const int Joints = 250,
        Channels = 400,
        Block = Duty.BlockSteps,
        Blocks = 8,
        Stride = LoadBlock<T>.Stride,
        Rounds = 9;

    private readonly LoadSpool spool = new();
    private readonly CpuEngine engine = new(1);
    private readonly LoadBlock<T> packed = new();
    private readonly AlignedBuffer loads = new(Blocks * Channels * Stride),
        weights,
        theirs,
        ours;
    private readonly Ring[] rings;
    private readonly List<Slice> slices;
    private readonly LoadHistory inMemory;
    private readonly Duty oneAngle;
    private readonly int signals;

    public SuperposeBenchmark()
    {
        var body = new SyntheticBody { Joints = Joints, Channels = Channels, Signal = SignalKind.Smooth };
        var settings = new AnalysisSettings();
        float[][] channels = body.LoadsOf(0).Next(Blocks * Block);
        inMemory = LoadHistory.FromChannels(channels);
        var stored = spool.Begin(Channels);
        foreach (var (channel, values) in channels.Index())
            stored.Write(channel, 0, values);
        var only = new LoadEvent("smooth", stored.Finish(Blocks * Block));
        oneAngle = Duty.Of([only], settings) with { Angles = 1, Directions = [(0.6, 0.8)] };
        for (int block = 0; block < Blocks; block++)
            inMemory.Read(block * Block, Block, loads.Span[(block * Channels * Stride)..], Stride);

        rings = [.. body.MakeJoints().SelectMany(joint => JointRings.Of(joint, settings))];
        slices = new SignalPlan(rings, Channels).Slices;
        signals = 3 * slices.Sum(slice => slice.Triples);
        (weights, theirs, ours) = (new(signals * Channels), new(signals * Stride), new(3 * Stride * slices.Max(slice => slice.Triples)));
        float[] byTriple = [.. slices.SelectMany(slice => slice.Weights)];
        for (int i = 0; i < signals * Channels; i++)
            weights.Span[i] = byTriple[(i / Channels / 3 * 3 * Channels) + (i % Channels * 3) + (i / Channels % 3)];
    }

    /// <summary>False if the two products differ by more than rounding.</summary>
    public bool Run()
    {
        (string Name, Action Work)[] contenders =
        [
            ("OpenBLAS sgemm, one call for each block", Sgemm),
            ("The engine's kernel, on packed loads", () => Superpose(pack: false)),
            ("The same, with copying and packing the loads", () => Superpose(pack: true)),
            ("The engine's whole count of one angle, from the temporary file", () => engine.Count(rings, oneAngle, WorkMeter.Silent())),
        ];
        Superpose(pack: true);
        double[] best = Array.ConvertAll(contenders, _ => double.PositiveInfinity);
        for (int round = 0; round < Rounds; round++)
        {
            foreach (var (i, contender) in contenders.Index())
            {
                var clock = Stopwatch.StartNew();
                contender.Work();
                best[i] = Math.Min(best[i], clock.Elapsed.TotalSeconds);
            }
        }

        Console.WriteLine(
            $"\n{signals:N0} signals of {Joints} joints from {Channels} channels, in {Blocks} blocks of {Block:N0} steps; "
                + $"{engine.Description}; best of {Rounds}:\n\n| | GFLOP/s | of sgemm |\n| --- | --- | --- |"
        );
        foreach (var ((name, _), seconds) in contenders.Zip(best))
            Console.WriteLine($"| {name} | {2e-9 * signals * Channels * Blocks * Block / seconds:F1} | {best[0] / seconds:P0} |");
        double difference = Difference();
        Console.WriteLine($"\nThe two products differ by {difference:0.0e0} of a signal's peak at most.");
        return difference < 1e-5;
    }

    public void Dispose()
    {
        engine.Dispose();
        spool.Dispose();
    }

    private void Sgemm()
    {
        for (int block = 0; block < Blocks; block++)
        {
            float* own = loads.Start + (block * Channels * Stride);
            OpenBlas.Multiply(signals, Block, Channels, weights.Start, own, Stride, theirs.Start, Stride);
        }
    }

    private void Superpose(bool pack)
    {
        for (int block = 0; block < Blocks; block++)
        {
            if (pack)
                packed.Read(inMemory, block * Block, Block);
            slices.ForEach(Superpose);
        }
    }

    private void Superpose(Slice slice)
    {
        fixed (float* own = slice.Weights)
            packed.Superpose(own, 3 * Channels, slice.Triples, ours.Start);
    }

    /// <summary>Over every signal of the last block, which both contenders still hold.</summary>
    private double Difference()
    {
        var (worst, signal) = (0.0, 0);
        foreach (var slice in slices)
        {
            Superpose(slice);
            for (int row = 0; row < 3 * slice.Triples; row++, signal++)
            {
                float[] expected = [.. theirs.Span.Slice(signal * Stride, Block)],
                    found = [.. ours.Span.Slice(row * Stride, Block)];
                double peak = Math.Max(expected.Max(Math.Abs), float.Epsilon);
                worst = Math.Max(worst, expected.Zip(found, (a, b) => Math.Abs(a - b)).Max() / peak);
            }
        }

        return worst;
    }
}
