using JointFatigue.Engine.Screening;
using JointFatigue.Methods;

namespace JointFatigue.Engine;

/// <summary>
/// Counts rings that blend two signals. The engine first finds the rainflow norms of each signal, their sum and their difference; from those the method
/// chooses one blend, which is then counted like any other ring.
/// </summary>
internal static class Blending
{
    public const int Probes = 4;

    // A higher power of a range far from the knee would leave single precision.
    private const double MostExponent = 6;

    /// <summary>Each ring as it was counted, with its damage.</summary>
    public static (Ring Ring, RingDamage Damage)[] CountBlended(
        this IDamageEngine engine,
        IReadOnlyList<Ring> rings,
        Duty duty,
        WorkMeter meter
    )
    {
        Ring[] blended = [.. rings.Zip(engine.Blends(rings, duty, meter), (ring, blend) => ring.Blended(blend))];
        return [.. blended.Zip(engine.Count(blended, duty, meter))];
    }

    /// <summary>Null for each ring of a single signal.</summary>
    public static Blend?[] Blends(this IDamageEngine engine, IReadOnlyList<Ring> rings, Duty duty, WorkMeter meter)
    {
        Ring[] probes = [.. rings.Where(ring => ring.Mixed is not null).SelectMany(ProbesOf)];
        var sums = new Queue<RingDamage[]>(probes.Length == 0 ? [] : engine.Count(probes, duty, meter).Chunk(Probes));
        return [.. rings.Select(ring => ring.Mixed is { } mixed ? mixed.Choose(MixesOf(sums.Dequeue(), Exponent(ring))) : null)];
    }

    /// <summary>Of the rainflow norm that suits a ring's curve.</summary>
    public static double Exponent(Ring ring) => Math.Clamp(-1 / ring.Law.Curve.B1, 1, MostExponent);

    private static Ring[] ProbesOf(Ring ring)
    {
        // The range that fails in a million cycles is amid those that matter, wherever the knee is.
        var (curve, second) = (ring.Law.Curve, ring.Mixed!.Value.Second);
        var law = NormBound.PowerSum(Exponent(ring), curve.Sri1 * Math.Pow(1e6, curve.B1));
        return
        [
            new(ring.UnitStress, law),
            new(second, law),
            new(channel => ring.UnitStress(channel) + second(channel), law),
            new(channel => ring.UnitStress(channel) + (-1 * second(channel)), law),
        ];
    }

    private static ModeMix[] MixesOf(RingDamage[] sums, double exponent)
    {
        double[][] norms = Array.ConvertAll(sums, sum => Array.ConvertAll(sum.ByAngle, power => Math.Pow(power, 1 / exponent)));
        return [.. norms[0].Select((first, angle) => new ModeMix(first, norms[1][angle], norms[2][angle], norms[3][angle]))];
    }
}
