using JointFatigue.Model;

namespace JointFatigue.Engine.Screening;

/// <summary>Limits of a history's channels, which hold for what is read of it.</summary>
/// <param name="Duty">The events with that history.</param>
/// <param name="Size">No value of a channel is further from zero.</param>
/// <param name="Noise">Nor further from what exact arithmetic would give.</param>
internal sealed record SizedDuty(Duty Duty, double[] Size, double[] Noise);

/// <summary>
/// Many channels as a main part that is cheap to superpose, plus a rest. A ring is counted on the main part alone, and the
/// triangle inequality covers the rest. Any split gives a valid bound, and the smaller the rest, the tighter it is.
/// </summary>
/// <param name="Main">Fewer channels or fewer steps. It is exact by definition: the rest is whatever it leaves.</param>
/// <param name="Express">A ring's stress terms for a unit value of each channel of the main part.</param>
/// <param name="Rest">The duty's own channels and steps.</param>
internal sealed record LoadSplit(SizedDuty Main, Func<StressTerms[], StressTerms[]> Express, SizedDuty Rest)
{
    private const int BlocksSampled = 8;

    /// <summary>A few blocks spread over the duty cycle, with their steps. All are read into the same array.</summary>
    public static IEnumerable<(float[] Block, int Steps)> Sample(Duty duty)
    {
        var block = new float[duty.Channels * Duty.BlockSteps];
        long blocks = duty.Events.Sum(e => ((e.Loads.Steps - 1) / Duty.BlockSteps) + 1),
            every = ((blocks - 1) / BlocksSampled) + 1,
            seen = 0;
        foreach (var (loads, first, steps) in duty.Events.SelectMany(e => Duty.Blocks(e.Loads).Select(b => (e.Loads, b.First, b.Steps))))
        {
            if (seen++ % every != 0)
                continue;
            loads.Read(first, steps, block, Duty.BlockSteps);
            yield return (block, steps);
        }
    }

    public static Duty With(Duty duty, Func<LoadHistory, LoadHistory> change) =>
        duty with
        {
            Events = [.. duty.Events.Select(e => new LoadEvent(e.Name, change(e.Loads), e.Repeats))],
        };
}
