using JointFatigue.Engine;
using JointFatigue.Engine.Search;
using JointFatigue.Model;

namespace JointFatigue.Studies.Scatter;

/// <summary>A joint, with the key of its random numbers.</summary>
internal sealed record KeyedJoint(Joint Joint, NameKey Key);

/// <summary>Counts joints again with other sizes and loads, on the chosen engine.</summary>
internal sealed class Recounter(IDamageEngine engine, Duty duty, AnalysisSettings settings, Fleet fleet, CancellationToken cancellation)
{
    public Duty Duty => duty;

    /// <summary>Set where a joint is counted many times in a row, so that one superposition of its forces can serve them all.</summary>
    public bool SharesForces { get; init; }

    /// <summary>For planning searches.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>The stress samples counted so far, or ruled out by a search.</summary>
    public double StressSamples { get; private set; }

    private WorstAngleSearch Search => field ??= new(engine, duty, LoadExtremes.Of(duty, cancellation), Threads, cancellation);

    /// <summary>What one standard normal of the curve takes off a ring's log₂ damage.</summary>
    public static double CurveShift(Ring ring) => ring.Law.Curve.Se * Math.Log2(10);

    /// <summary>A joint's rings at these deviates. The nominal sizes decide whether the nugget is among them.</summary>
    public Ring[] Rings(Joint joint, double diameter, double thickness1, double thickness2, Func<int, double> loadScale)
    {
        var (diameters, thicknesses) = (fleet.Joints.Diameter, fleet.Joints.Thickness);
        var sized = joint with
        {
            Diameter = joint.Diameter * diameters.Multiplier(diameter),
            Sheet1 = joint.Sheet1 with { Thickness = joint.Sheet1.Thickness * thicknesses.Multiplier(thickness1) },
            Sheet2 = joint.Sheet2 with { Thickness = joint.Sheet2.Thickness * thicknesses.Multiplier(thickness2) },
        };
        var nugget = StructuralStress.ChecksNugget(joint, settings.Nugget) ? NuggetRule.Always : NuggetRule.Never;
        var rules = settings with { Nugget = nugget };
        var rings = Array.ConvertAll(JointRings.Of(sized, rules), ring => ring.Scaled(loadScale));
        return SharesForces && fleet.Loads == 1 ? ForceSignals.Shared(rings, sized, rules, loadScale(0)) : rings;
    }

    /// <summary>A ring at only these of the duty's angles.</summary>
    public Ring At(Ring ring, IEnumerable<int> angles) =>
        ring with
        {
            Directions = [.. angles.Select(duty.Direction)],
            Shared = ring.Shared ?? SignalMix.Of(ring.UnitStress),
        };

    /// <summary>Counts rings that blend nothing, each at its own directions.</summary>
    public RingDamage[] CountDirections(IEnumerable<Ring> rings)
    {
        List<RingDamage> counted = [];
        foreach (var chunk in rings.Chunk(Math.Clamp((1 << 20) / (duty.Angles + duty.Events.Count), 1, 1 << 14)))
        {
            counted.AddRange(engine.Count(chunk, duty, WorkMeter.Silent(cancellation)));
            StressSamples += duty.SamplesOf(chunk);
        }

        return [.. counted];
    }

    /// <summary>A joint's rings at the sizes and loads of one vehicle.</summary>
    public Ring[] Rings(KeyedJoint joint, int sample)
    {
        var draw = fleet.Draw(joint.Key, sample);
        return Rings(
            joint.Joint,
            draw.Diameter.Value,
            draw.Thickness1.Value,
            draw.Thickness2.Value,
            fleet.LoadScales(fleet.LoadDeviates(sample))
        );
    }

    /// <summary>Streams sets of rings through the engine, and gives each set's results in turn.</summary>
    public IEnumerable<(Ring Ring, RingDamage Damage)[]> Count(IEnumerable<Ring[]> sets, Duty over)
    {
        foreach (var chunk in sets.Chunk(SetsAtOnce(over)))
        {
            Ring[] rings = [.. chunk.SelectMany(set => set)];
            var counted = Array.ConvertAll(engine.CountBlended(rings, over, WorkMeter.Silent(cancellation)), ring =>
                (ring.Worst.Ring, ring.Damage)
            );
            StressSamples += (double)rings.Sum(ring => ring.Passes) * over.SamplesPerRing;
            int next = 0;
            foreach (var set in chunk)
                yield return counted[next..(next += set.Length)];
        }
    }

    /// <summary>The log₂ damage of each of these joints in its vehicle, at its worst site and angle; −∞ for none.</summary>
    public IEnumerable<float> LogDamages(IEnumerable<(KeyedJoint Joint, int Sample)> wanted)
    {
        foreach (var chunk in wanted.Chunk(Math.Min(SetsAtOnce(duty), engine.Device == Device.Cpu ? 256 * Threads : int.MaxValue)))
        {
            // Curves scatter by different amounts, which decides among a joint's rings. What they have in common is taken off afterwards.
            var sets = Array.ConvertAll(chunk, entry =>
            {
                var (rings, curve) = (Rings(entry.Joint, entry.Sample), fleet.Draw(entry.Joint.Key, entry.Sample).Curve.Value);
                double common = curve * CurveShift(rings[0]);
                return (Common: common, Rings: Array.ConvertAll(rings, ring =>
                    ring with { Factor = ring.Factor * double.Exp2(common - (curve * CurveShift(ring))) }));
            });
            StressSamples += (double)sets.Sum(set => set.Rings.Sum(ring => ring.Passes)) * duty.SamplesPerRing;
            foreach (var (set, rings) in sets.Zip(Search.Count(Array.ConvertAll(sets, set => set.Rings), WorkMeter.Silent(cancellation))))
                yield return (float)(Math.Log2(rings.Max(ring => ring.Damage.Damage)) - set.Common);
        }
    }

    private static int SetsAtOnce(Duty over) => Math.Clamp((1 << 18) / (over.Angles + over.Events.Count), 1, 4096);
}
