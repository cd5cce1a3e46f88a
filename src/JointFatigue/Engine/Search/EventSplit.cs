using JointFatigue.Model;

namespace JointFatigue.Engine.Search;

/// <summary>
/// Where a few events do most of a joint's damage, its angles are told apart in those alone. The minor ones get one rough bound for each
/// ring from a few probes, and the quiet ones a bound from their loads' extremes, with no count. Only the winners go through them all.
/// </summary>
/// <param name="Major">The events that are searched.</param>
/// <param name="Minor">Those that are probed; null for none.</param>
/// <param name="Corners">With how many probes: four, or three if there is room for a rougher bound.</param>
/// <param name="Quiet">For each ring, what the rest can do.</param>
internal sealed record EventSplit(bool[] Major, bool[]? Minor, int Corners, AtMost[] Quiet)
{
    // The shares of a joint's damage that the two bounds are meant to stay within.
    private const double ForMinor = 0.15,
        ForQuiet = 0.05;

    /// <summary>Null if the damage is spread over more than half of the steps.</summary>
    public static EventSplit? Of(RingSearch[] rings, RingSearch worst, Duty duty, LoadExtremes extremes)
    {
        if (duty.Events.Count == 1 || duty.Counting == CountingRule.Sequence)
            return null;
        var events = duty.Events;
        double[] harm = Harm(worst, duty, extremes);
        double left = Allowed(Math.Sqrt(2));
        bool[] major = [.. events.Select(_ => true)];
        foreach (int e in Enumerable.Range(0, events.Count).OrderBy(e => harm[e] / events[e].Loads.Steps))
            (major[e], left) = harm[e] < left ? (false, left - harm[e]) : (true, left);
        if (ShareOfSteps(major, duty) > 0.5)
            return null;

        // The largest cycle of the excerpt is one of each repeat of a major event.
        double least = worst.DamageOfLargest * events.Where((_, e) => major[e]).Min(e => e.Repeats);
        var (minor, quiet) = (new bool[events.Count], Array.ConvertAll(rings, _ => AtMost.Nothing));
        for (int e = 0; e < events.Count; e++)
        {
            if (major[e])
                continue;
            var bounds = Array.ConvertAll(rings, ring => ring.WithoutCounting(events[e], extremes.ByEvent[e]));
            minor[e] = !bounds.All(bound => bound.Damage <= ForQuiet * least / events.Count && bound.Range < worst.LargestRange);
            for (int r = 0; !minor[e] && r < rings.Length; r++)
                quiet[r] = quiet[r].Plus(bounds[r]);
        }

        return new(major, minor.Contains(true) ? minor : null, harm.Where((_, e) => minor[e]).Sum() < Allowed(2) ? 3 : 4, quiet);

        // Corners that are so far out raise a bound by nearly that power.
        double Allowed(double reach) => ForMinor * harm.Sum() / Math.Pow(reach, worst.Slope - 2);
    }

    public static double ShareOfSteps(bool[]? marked, Duty duty) =>
        duty.Events.Where((_, e) => marked?[e] ?? false).Sum(e => (double)e.Loads.Steps) / duty.Events.Sum(e => e.Loads.Steps);

    /// <summary>A guess of each event's damage, in no unit, that takes the channels to be independent.</summary>
    private static double[] Harm(RingSearch ring, Duty duty, LoadExtremes extremes)
    {
        var unit = ring.Unit;
        var harm = new double[duty.Events.Count];
        for (int e = 0; e < harm.Length; e++)
        {
            var (least, most) = extremes.ByEvent[e];
            for (int c = 0; c < unit.Length; c++)
            {
                var (axial, cosine, sine) = (most[c] - least[c]) * unit[c];
                harm[e] += (axial * axial) + (cosine * cosine) + (sine * sine);
            }
        }

        double largest = Math.Max(harm.Max(), double.Epsilon);
        for (int e = 0; e < harm.Length; e++)
            harm[e] = duty.Events[e].Repeats * Math.Sqrt(duty.Events[e].Loads.Steps) * Math.Pow(harm[e] / largest, ring.Slope / 2);
        return harm;
    }
}
