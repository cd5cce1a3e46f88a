using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace JointFatigue.Benchmarking.Synthetic;

/// <summary>Kinds of synthetic load, which differ in how often they turn, and so in how hard they are to count.</summary>
public enum SignalKind
{
    /// <summary>White noise: two steps in three are turning points.</summary>
    White,

    /// <summary>Low-pass noise with 35 % turning points.</summary>
    Rough,

    /// <summary>Low-pass noise with 6 % turning points.</summary>
    Smooth,

    /// <summary>Constant-amplitude blocks of 500 cycles, eight steps to a cycle, all channels in phase.</summary>
    Blocks,

    /// <summary>The modal coordinates of a body on a road. They differ in size, and depend on each other.</summary>
    Modal,
}

/// <summary>Load channels that are all alike, with a standard deviation of about 1 unless another is asked for.</summary>
internal sealed class SyntheticLoads : ILoadSource
{
    private const int Poles = 4,
        StepsPerCycle = 8,
        StepsPerLevel = 500 * StepsPerCycle,
        ImpulseSteps = 2000;

    private readonly bool blocks;
    private readonly Random random;
    private readonly double pole,
        gain;
    private readonly double[][] filters;
    private readonly double[] amplitudes;
    private long step;

    public SyntheticLoads(SignalKind kind, int channels, int seed)
        : this(kind == SignalKind.Blocks, channels, Poles, PoleOf(kind), deviation: 1, seed) { }

    private SyntheticLoads(bool blocks, int channels, int poles, double pole, double deviation, int seed)
    {
        (this.blocks, this.pole, random) = (blocks, pole, new Random(seed));
        gain = deviation / Math.Sqrt(Impulse(poles, pole).Sum(h => h * h));
        filters = [.. Enumerable.Range(0, channels).Select(_ => new double[poles])];
        amplitudes = new double[channels];
    }

    /// <summary>Independent channels of white noise that has passed so many first-order filters of the same pole.</summary>
    public static SyntheticLoads LowPass(int channels, int poles, double pole, double deviation, int seed) =>
        new(blocks: false, channels, poles, pole, deviation, seed);

    /// <summary>Of the filter that makes a channel from white noise of variance 1.</summary>
    public double[] ImpulseResponse() => Array.ConvertAll(Impulse(filters[0].Length, pole), h => gain * h);

    public float[][] Next(int steps)
    {
        float[][] channels = [.. filters.Select(_ => new float[steps])];
        for (int i = 0; i < steps; i++, step++)
        {
            for (int c = 0; c < channels.Length; c++)
            {
                if (blocks && step % StepsPerLevel == 0)
                    amplitudes[c] = Math.Sqrt(2) * Normal.Sample(random, 0, 1);
                channels[c][i] = (float)(
                    blocks
                        ? amplitudes[c] * double.SinPi(2.0 * (step % StepsPerCycle) / StepsPerCycle)
                        : gain * Filter(filters[c], pole, Normal.Sample(random, 0, 1))
                );
            }
        }

        return channels;
    }

    private static double Filter(double[] state, double pole, double x)
    {
        for (int i = 0; i < state.Length; i++)
            x = state[i] = (pole * state[i]) + ((1 - pole) * x);
        return x;
    }

    private static double[] Impulse(int poles, double pole)
    {
        var state = new double[poles];
        return [.. Enumerable.Range(0, ImpulseSteps).Select(i => Filter(state, pole, i == 0 ? 1 : 0))];
    }

    private static double PoleOf(SignalKind kind) =>
        kind switch
        {
            SignalKind.Rough => PoleFor(0.35),
            SignalKind.Smooth => PoleFor(0.06),
            SignalKind.White or SignalKind.Blocks => 0,
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "Its channels are not all alike."),
        };

    /// <summary>A Gaussian signal turns at a share acos(ρ)/π of its steps, where ρ is the correlation of successive differences.</summary>
    private static double PoleFor(double turningShare) =>
        Bisection.FindRoot(
            pole =>
            {
                double[] h = Impulse(Poles, pole);
                double[] slope = [.. h.Zip(h.Prepend(0), (now, before) => now - before)];
                return (Math.Acos(slope.Zip(slope.Skip(1), (a, b) => a * b).Sum() / slope.Sum(a => a * a)) / Math.PI) - turningShare;
            },
            0,
            0.98,
            accuracy: 1e-6
        );
}
