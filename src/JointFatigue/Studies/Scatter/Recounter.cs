using JointFatigue.Engine;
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

    /// <summary>The stress samples counted so far.</summary>
    public double StressSamples { get; private set; }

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
        int setsAtOnce = Math.Clamp((1 << 18) / (over.Angles + over.Events.Count), 1, 4096);
        foreach (var chunk in sets.Chunk(setsAtOnce))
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

    /// <summary>The log₂ damage of each of these joints in its vehicle, at every site and angle; −∞ for none.</summary>
    public IEnumerable<float> LogDamages(IEnumerable<(KeyedJoint Joint, int Sample)> wanted)
    {
        var curves = new Queue<double>();
        var sets = wanted.Select(entry =>
        {
            curves.Enqueue(fleet.Draw(entry.Joint.Key, entry.Sample).Curve.Value);
            return Rings(entry.Joint, entry.Sample);
        });
        foreach (var rings in Count(sets, duty))
        {
            double curve = curves.Dequeue();
            yield return (float)rings.Max(entry => Math.Log2(entry.Damage.Damage) - (curve * CurveShift(entry.Ring)));
        }
    }
}
