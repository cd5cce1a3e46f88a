namespace JointFatigue.Engine.Search;

/// <summary>When a search pays, in units of counting one angle through the duty cycle. No result depends on it.</summary>
internal sealed class SearchCosts(Duty duty)
{
    public const int FewestAngles = 12;

    // What it takes to plan a ring and to check its bounds, as steps of one count.
    private const double StepsToPlan = 12_000;

    // Likewise, what it takes a process to compile the search.
    private const double StepsToStart = 2e8;

    // With shorter events the excerpt, which has two steps of each, is not short.
    private const double ShortestMeanEvent = 64;

    private readonly double steps = duty.Events.Sum(e => e.Loads.Steps);

    /// <summary>Of one ring.</summary>
    private readonly double superposition = 1 + (duty.Channels / 5.0);

    /// <summary>A cover of more series than this saves less than a second pass is expected to cost.</summary>
    public double MostCounts => (0.9 * duty.Angles) - (0.1 * superposition);

    /// <summary>By how much a guess is taken to be wrong: more for a short excerpt, and where a second pass is dear.</summary>
    public double Margin(Excerpt excerpt) =>
        (0.008 + (0.55 / Math.Sqrt(excerpt.Duty.Events[0].Loads.Steps))) * (1 + (0.25 * Math.Log2(1 + (superposition / 8))));

    public bool Pays(double rings)
    {
        double saved = 0.6 * duty.Angles,
            share = Math.Min(1 / 16.0, 4096 / steps),
            spent = (StepsToPlan / steps) + (share * (superposition + 30)) + (0.1 * superposition);
        return steps >= ShortestMeanEvent * duty.Events.Count && rings * (saved - spent) > (StepsToStart / steps) + (3 * duty.Channels);
    }

    public bool Pays(EventSplit split, RingSearch[] rings)
    {
        double all = rings.Length * superposition,
            whole = all + rings.Sum(ring => ring.Counts);
        double parted =
            (EventSplit.ShareOfSteps(split.Major, duty) * whole)
            + (EventSplit.ShareOfSteps(split.Minor, duty) * (all + (split.Corners * rings.Length)));
        return parted + superposition + 2 < whole;
    }
}
