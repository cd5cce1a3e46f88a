using JointFatigue.Model;

namespace JointFatigue.Engine;

/// <summary>A ring of one signal, and the events that it stands for.</summary>
internal sealed record Piece(Ring Ring, Duty Duty, Blend? Blend = null);

/// <summary>A ring's damage, and the pieces that it was counted in: the ring itself or, if it blends two signals, one for each event.</summary>
internal sealed record CountedRing(Piece[] Pieces, RingDamage Damage)
{
    /// <summary>The one that does the most damage at the worst angle.</summary>
    public Piece Worst => Pieces.Length == 1 ? Pieces[0] : Pieces[Array.IndexOf(Damage.ByEvent, Damage.ByEvent.Max())];

    public bool IsAboveCurve => Worst.Ring.IsAboveCurve(Damage.Ranges.Max(), Damage.Peak);
}

/// <summary>
/// Counts rings that blend two signals. For each event, the engine finds the rainflow norms of the signals, their sum and their difference.
/// From those the method offers some blends, and the most harmful is kept. So no event can hide the damage of another.
/// </summary>
internal static class Blending
{
    public const int Probes = 4;

    // A higher power of a range far from the knee would leave single precision.
    private const double MostExponent = 6;

    public static CountedRing[] CountBlended(this IDamageEngine engine, IReadOnlyList<Ring> rings, Duty duty, WorkMeter meter)
    {
        Ring[] plain = [.. rings.Where(ring => ring.Mixed is null)];
        var counted = new Queue<RingDamage>(plain.Length == 0 ? [] : engine.Count(plain, duty, meter));
        var blended = new Queue<CountedRing>(
            rings.Where(ring => ring.Mixed is not null).Chunk(duty.MostRingsInTally).SelectMany(some => ByEvent(engine, some, duty, meter))
        );
        return [.. rings.Select(ring => ring.Mixed is null ? new([new(ring, duty)], counted.Dequeue()) : blended.Dequeue())];
    }

    /// <summary>The same for the rings of several joints at once.</summary>
    public static CountedRing[][] CountJoints(this IDamageEngine engine, IReadOnlyList<Ring[]> joints, Duty duty, WorkMeter meter)
    {
        var counted = engine.CountBlended([.. joints.SelectMany(rings => rings)], duty, meter);
        int next = 0;
        return [.. joints.Select(rings => counted[next..(next += rings.Length)])];
    }

    /// <summary>Of the rainflow norm that suits a ring's curve.</summary>
    public static double Exponent(Ring ring) => Math.Clamp(-1 / ring.Law.Curve.B1, 1, MostExponent);

    private static IEnumerable<CountedRing> ByEvent(IDamageEngine engine, Ring[] rings, Duty duty, WorkMeter meter)
    {
        CountedRing[][] events = [.. duty.Events.Select(one => Together(engine, rings, duty with { Events = [one] }, meter))];
        if (duty.Events.Count == 1)
            return events[0];

        // The cycles that span events belong to none of them, so they get the blend of the whole duty cycle.
        double[][] between = Array.ConvertAll(rings, _ => new double[duty.Angles]);
        if (duty.Counting == CountingRule.Sequence)
        {
            var whole = Together(engine, rings, duty, meter.Unmetered);
            between = Array.ConvertAll(whole, ring => (double[])ring.Damage.ByAngle.Clone());
            foreach (var one in duty.Events)
            {
                foreach (
                    var (left, alone) in between.Zip(
                        engine.Count([.. whole.Select(ring => ring.Worst.Ring)], duty with { Events = [one] }, meter.Unmetered)
                    )
                )
                {
                    for (int angle = 0; angle < left.Length; angle++)
                        left[angle] = Math.Max(0, left[angle] - alone.ByAngle[angle]);
                }
            }
        }

        return rings.Select((_, i) => Sum(Array.ConvertAll(events, counted => counted[i]), between[i]));
    }

    private static CountedRing Sum(CountedRing[] events, double[] between)
    {
        double[] byAngle = [.. between.Select((rest, angle) => events.Sum(one => one.Damage.ByAngle[angle]) + rest)];
        int worst = byAngle.Max() > 0 ? Array.IndexOf(byAngle, byAngle.Max()) : events.MaxBy(one => one.Damage.Range)!.Damage.Angle;
        double[] ranges = [.. between.Select((_, angle) => events.Max(one => one.Damage.Ranges[angle]))];
        return new(
            Array.ConvertAll(events, one => one.Worst),
            new(
                byAngle,
                worst,
                ranges,
                Array.ConvertAll(events, one => one.Damage.ByAngle[worst]),
                between[worst],
                events.Max(one => one.Damage.Peak)
            )
        );
    }

    /// <summary>With one blend for all of these events.</summary>
    private static CountedRing[] Together(IDamageEngine engine, Ring[] rings, Duty duty, WorkMeter meter)
    {
        var sums = engine.Count([.. rings.SelectMany(ProbesOf)], duty, meter).Chunk(Probes);
        var axial = engine.Count(
            [.. rings.Select(ring => Probe(ring, channel => new(0, ring.UnitStress(channel).Axial, 0)))],
            duty with
            {
                Angles = 1,
            },
            meter.Unmetered
        );
        Piece[][] offers =
        [
            .. from probed in rings.Zip(sums, axial)
            let blends = probed.First.Mixed!.Value.Offer(MixesOf([.. probed.Second, probed.Third], Exponent(probed.First)))
            select Array.ConvertAll(blends, blend => new Piece(probed.First.Blended(blend), duty, blend)),
        ];
        var damages = new Queue<RingDamage>(
            engine.Count([.. offers.SelectMany(own => own, (_, piece) => piece.Ring)], duty, meter.Unmetered)
        );
        meter.Add((double)rings.Length * duty.SamplesPerRing);
        return Array.ConvertAll(offers, own =>
            own.Select(piece => new CountedRing([piece], damages.Dequeue())).MaxBy(ring => ring.Damage.Damage)!
        );
    }

    private static Ring[] ProbesOf(Ring ring)
    {
        var (first, second) = (ring.UnitStress, ring.Mixed!.Value.Second);
        return
        [
            Probe(ring, first),
            Probe(ring, second),
            Probe(ring, channel => first(channel) + second(channel)),
            Probe(ring, channel => first(channel) + (-1 * second(channel))),
        ];
    }

    /// <summary>Its scale, the range that fails in a million cycles, is amid those that matter wherever the knee is.</summary>
    private static Ring Probe(Ring of, Func<int, StressTerms> signal) =>
        new(signal, DamageLaw.PowerSum(Exponent(of), of.Law.Curve.Sri1 * Math.Pow(1e6, of.Law.Curve.B1))) { Own = of.Own };

    private static ModeMix[] MixesOf(RingDamage[] sums, double exponent)
    {
        double[][] norms = Array.ConvertAll(sums, sum => Array.ConvertAll(sum.ByAngle, power => Math.Pow(power, 1 / exponent)));
        return [.. norms[0].Select((first, angle) => new ModeMix(first, norms[1][angle], norms[2][angle], norms[3][angle], norms[4][0]))];
    }
}
