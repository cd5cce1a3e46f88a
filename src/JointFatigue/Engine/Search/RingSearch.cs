using JointFatigue.Model;

namespace JointFatigue.Engine.Search;

/// <summary>
/// One ring on its way through a search: what is guessed of it, what is counted, and what that proves of its other angles.
/// </summary>
internal sealed class RingSearch
{
    // The cycles that do most of the damage, against the largest.
    private const double Typical = 0.85;

    private readonly Compass compass;
    private readonly Polar polar;
    private readonly Majorant majorant;
    private readonly StressBound bound;
    private readonly double slack,
        rounding;
    private readonly int top;
    private Cover cover = new([], []);
    private EventSplit? split;
    private AtMost others = AtMost.Nothing;
    private RingDamage? atAngles,
        atProbes;
    private int[] open = [];

    /// <param name="ring">It has a <see cref="Majorant"/>, and <see cref="Ring.Shared"/> is set.</param>
    /// <param name="guessed">What counting the excerpt gave for <see cref="ForExcerpt"/>.</param>
    /// <param name="magnitude">See <see cref="LoadExtremes.Magnitude"/>.</param>
    /// <param name="duty">The whole.</param>
    /// <param name="compass">Of its angles.</param>
    public RingSearch(Ring ring, RingDamage guessed, double magnitude, Duty duty, Compass compass)
    {
        (Ring, this.compass, Channels) = (ring, compass, duty.Channels);
        double scale = ScaleOf(magnitude),
            highest = 0;
        polar = new(Array.ConvertAll(guessed.ByAngle, sum => scale * scale * Math.Pow(sum, 2 / Excerpt.Exponent)));
        for (int angle = 0; angle < compass.Angles; angle++)
            (highest, top) =
                polar.Square(compass.Halves[2 * angle], 1) is var square && square > highest ? (square, angle) : (highest, top);
        (Level, LargestRange) = (Math.Sqrt(highest), Math.Max(guessed.Range, 1e-30));
        double cycles = duty.MostCycles,
            peak = guessed.Peak - ((1 - Typical) / 2 * LargestRange);
        (majorant, slack) = Majorant.For(ring.Law, Typical * LargestRange, peak, Math.Min(cycles, 1000));
        bound = new(ring, majorant, magnitude, cycles);
        rounding = Screening.NormBound.Rounding(duty.Channels, magnitude);
    }

    public Ring Ring { get; }

    /// <summary>The guessed norm of its equivalent stress, at its worst angle.</summary>
    public double Level { get; }

    /// <summary>Of the excerpt.</summary>
    public double LargestRange { get; }

    public double DamageOfLargest => DamageAt(Typical * LargestRange);

    /// <summary>The curve's exponent k where most of the damage is done.</summary>
    public double Slope => Typical * LargestRange > Ring.Law.Curve.KneeRange ? majorant.Upper : majorant.Lower;

    /// <summary>What turns a level into the stress of a typical cycle.</summary>
    public double PerLevel => Typical * LargestRange / Math.Max(Level, 1e-30);

    public StressTerms[] Unit => field ??= [.. Enumerable.Range(0, Channels).Select(Ring.UnitStress)];

    /// <summary>The series of the first pass.</summary>
    public int Counts => cover.Counts;

    /// <summary>The worst that it has for certain.</summary>
    public (double Damage, double Range) AtLeast => atAngles?.Severity ?? (0, -1);

    /// <summary>Whether a counted angle has a cycle that the curve does not reach.</summary>
    public bool IsAboveCurve => atAngles is not null && Ring.IsAboveCurve(atAngles.Ranges.Max(), atAngles.Peak);

    private int Channels { get; }

    public static Ring ForExcerpt(Ring ring, double magnitude) =>
        new(ring.UnitStress, ring.Law with { Curve = DamageLaw.PowerSum(Excerpt.Exponent, ScaleOf(magnitude)).Curve })
        {
            PerRelief = ring.PerRelief,
            Shared = ring.Shared,
        };

    public double DamageAt(double stress) => Ring.DamageFactor * majorant.Damage(stress);

    /// <param name="damage">The guess for the joint, from <see cref="DamageAt"/>.</param>
    /// <param name="perLevel">The <see cref="PerLevel"/> that went into it.</param>
    /// <param name="margin">By how much a guessed level may be wrong, as a share.</param>
    /// <param name="mostCounts">More than these are no better than all angles.</param>
    public void Plan(double damage, double perLevel, double margin, double mostCounts)
    {
        cover = Cover.Of(polar, majorant.StressAt(damage / Ring.DamageFactor) / perLevel / slack, margin, compass);
        if (cover.Counts > mostCounts)
            cover = new([.. Enumerable.Range(0, compass.Angles)], []);
    }

    public void Use(EventSplit events, AtMost quiet) => (split, others) = (events, quiet);

    /// <summary>What one event can do at any angle.</summary>
    public AtMost WithoutCounting(LoadEvent loadEvent, (float[] Least, float[] Most) loads)
    {
        var (peak, range) = LoadExtremes.Envelope(Unit, loads);
        return bound.Within(range, peak, Duty.MostCyclesOf(loadEvent), rounding);
    }

    /// <summary>The rings of the first pass, each with what takes its result.</summary>
    public IEnumerable<(Ring Ring, Action<RingDamage> Take)> FirstPass()
    {
        if (cover.Angles.Length > 0)
            yield return (At(cover.Angles) with { Events = split?.Major }, counted => atAngles = counted);
        if (cover.Probes.Length > 0)
            yield return (Probing(cover.Probes, split?.Major), counted => atProbes = counted);
        if (split?.Minor is { } minor)
        {
            var corners = Cover.Regular(split.Corners, compass.Halves[2 * top]);
            yield return (Probing(corners, minor), counted => others = others.Plus(bound.Of(counted).Anywhere()));
        }
    }

    /// <summary>The ring at the angles that the first pass neither settled nor ruled out; null for none.</summary>
    /// <param name="best">What the joint has for certain.</param>
    /// <param name="aboveCurve">Whether the joint is known to have a cycle above its curve. If not, angles that may have one stay.</param>
    public Ring? SecondPass((double Damage, double Range) best, bool aboveCurve)
    {
        List<int> left = [];
        var hull = atProbes is null ? null : bound.Of(atProbes);
        for (int angle = 0, next = 0, edge = 0; angle < compass.Angles; angle++)
        {
            bool done;
            if (next < cover.Angles.Length && cover.Angles[next] == angle)
            {
                done = split is null || IsBelow(new(atAngles!.ByAngle[next], atAngles.Ranges[next], atAngles.Peak), best, aboveCurve);
                next++;
            }
            else
            {
                done = IsRuledOut(hull!, compass.Halves[2 * angle], best, aboveCurve, ref edge);
            }

            if (!done)
                left.Add(angle);
        }

        open = [.. left];
        return open.Length == 0 ? null : At(open);
    }

    /// <summary>As if all angles had been counted, but with no damage, and less than their range, at those that were ruled out.</summary>
    public RingDamage Result(RingDamage? ofSecondPass)
    {
        var result = new RingDamage(new double[compass.Angles], 0, new double[compass.Angles], [], 0, double.NegativeInfinity);
        result.Ranges[0] = -1;
        Take(cover.Angles, atAngles, whole: split is null);
        Take(open, ofSecondPass, whole: true);
        return result;

        void Take(int[] angles, RingDamage? counted, bool whole)
        {
            if (counted is null)
                return;
            int order = result.ByEvent.Length == 0 ? 1 : counted.Severity.CompareTo(result.Severity);
            for (int i = 0; i < angles.Length; i++)
                (result.ByAngle[angles[i]], result.Ranges[angles[i]]) = (whole ? counted.ByAngle[i] : 0, counted.Ranges[i]);
            result = result with { Peak = Math.Max(result.Peak, counted.Peak) };
            if (whole && (order > 0 || (order == 0 && angles[counted.Angle] < result.Angle)))
                result = result with { Angle = angles[counted.Angle], ByEvent = counted.ByEvent, BetweenEvents = counted.BetweenEvents };
        }
    }

    /// <summary>Keeps the powers of the excerpt's stresses within single precision.</summary>
    private static double ScaleOf(double magnitude) => Math.Max(magnitude / 16, 1e-20);

    private Ring At(int[] angles) => Ring with { Directions = Array.ConvertAll(angles, angle => compass.Halves[2 * angle]) };

    private Ring Probing((double, double)[] probes, bool[]? events) => majorant.Of(Ring) with { Directions = probes, Events = events };

    /// <summary>Tries every triangle on an edge of the probes' polygon, from the edge that served the angle before.</summary>
    private bool IsRuledOut(StressBound.Hull hull, (double, double) direction, (double, double) best, bool aboveCurve, ref int edge)
    {
        var probes = cover.Probes;
        for (int tried = 0; tried < probes.Length; tried++, edge = (edge + 1) % probes.Length)
        {
            for (int on = 2; on < probes.Length; on++)
            {
                if (
                    Triangle.TryOf(probes, edge, (edge + on) % probes.Length, direction, out var mean)
                    && IsBelow(hull.At(mean), best, aboveCurve)
                )
                    return true;
            }
        }

        return false;
    }

    /// <summary>Strictly, so that ties are counted. Among angles with no damage the range decides.</summary>
    [MethodImpl(AggressiveInlining)]
    private bool IsBelow(AtMost searched, (double Damage, double Range) best, bool aboveCurve)
    {
        var (damage, range, peak) = searched.Plus(others);
        return (damage * (1 + 1e-9) < best.Damage || (damage == 0 && range < best.Range))
            && (aboveCurve || !Ring.IsAboveCurve(range, peak));
    }
}
