using JointFatigue.Model;
using MathNet.Numerics.Distributions;

namespace JointFatigue.Benchmarking.Synthetic;

/// <summary>A seeded body of steel spot welds with random unit forces, for measuring speed. The defaults are the reference job.</summary>
public sealed record SyntheticBody
{
    /// <summary>The standard deviation of a median joint's shear force under unit loads, N.</summary>
    private const double MedianForce = 20;

    /// <summary>How many joints.</summary>
    public int Joints { get; init; } = 5000;

    /// <summary>How many load channels.</summary>
    public int Channels { get; init; } = 24;

    /// <summary>The steps of all events together.</summary>
    public long Steps { get; init; } = 1_000_000;

    /// <summary>How many events.</summary>
    public int Events { get; init; } = 10;

    /// <summary>The kind of load.</summary>
    public SignalKind Signal { get; init; } = SignalKind.Rough;

    /// <summary>The standard deviation of the natural logarithm of the joints' load levels.</summary>
    public double Spread { get; init; } = 1.2;

    /// <summary>Of the random numbers.</summary>
    public int Seed { get; init; } = 1;

    internal long StepsOf(int eventIndex) => (Steps / Events) + (eventIndex < Steps % Events ? 1 : 0);

    internal static int RepeatsOf(int eventIndex) => 10 * (1 + (eventIndex % 3));

    internal ILoadSource LoadsOf(int eventIndex)
    {
        int seed = unchecked((Seed * 100_003) + eventIndex + 1);
        return Signal == SignalKind.Modal
            ? new SyntheticModes(Channels, bodySeed: unchecked((Seed * 100_003) + 77_777), seed)
            : new SyntheticLoads(Signal, Channels, seed);
    }

    /// <summary>All are large enough for the nugget check not to apply, and their two sheets' forces are in balance.</summary>
    internal IEnumerable<Joint> MakeJoints()
    {
        var random = new Random(unchecked(Seed * 100_003));
        double[] gauges = [1.0, 1.1, 1.2, 1.4];
        double[] growth = [.. Enumerable.Range(0, Channels).Select(c => Signal == SignalKind.Modal ? SyntheticModes.ForceFactor(c) : 1)];
        for (int j = 1; j <= Joints; j++)
        {
            double t1 = gauges[random.Next(gauges.Length)],
                t2 = gauges[random.Next(gauges.Length)],
                length = (t1 + t2) / 2;
            double level = MedianForce * Math.Exp(Normal.Sample(random, 0, Spread)) / Math.Sqrt(Channels);
            var forces = new JointForces[Channels];
            for (int c = 0; c < Channels; c++)
            {
                double fx = Draw(growth[c]),
                    fy = Draw(growth[c]),
                    fz = Draw(0.1 * growth[c]),
                    mx = Draw(0.5 * growth[c]),
                    my = Draw(0.5 * growth[c]);
                forces[c] = new(
                    new(fx, fy, fz, mx - (fy * length / 2), my + (fx * length / 2)),
                    new(-fx, -fy, -fz, -mx - (fy * length / 2), -my + (fx * length / 2))
                );
            }

            yield return new Joint($"{j}", 5 + (0.5 * random.Next(3)), new(t1, Material.Steel), new(t2, Material.Steel), forces);

            double Draw(double share) => Normal.Sample(random, 0, share * level);
        }
    }
}
