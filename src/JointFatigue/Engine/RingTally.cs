using JointFatigue.Model;
using JointFatigue.Numerics;

namespace JointFatigue.Engine;

/// <summary>What counting one history at one angle gives.</summary>
/// <param name="Closed">The damage of its closed cycles.</param>
/// <param name="Repeated">The damage of its residue, counted as repeating.</param>
/// <param name="Halved">The damage of its residue, counted as half cycles.</param>
/// <param name="Least">Its lowest stress.</param>
/// <param name="Most">Its highest stress.</param>
internal readonly record struct HistoryCount(double Closed, double Repeated, double Halved, double Least, double Most);

/// <summary>A ring's damage in one pass of the duty cycle.</summary>
/// <param name="ByAngle">The damage at each angle.</param>
/// <param name="Angle">The worst angle.</param>
/// <param name="Ranges">The largest range at each angle.</param>
/// <param name="ByEvent">At the worst angle, what each event does with its repeats when counted alone.</param>
/// <param name="BetweenEvents">At the worst angle, what sequence counting adds to that.</param>
/// <param name="Peak">The highest stress at any angle.</param>
internal sealed record RingDamage(double[] ByAngle, int Angle, double[] Ranges, double[] ByEvent, double BetweenEvents, double Peak)
{
    public double Damage => ByAngle[Angle];

    public double Range => Ranges[Angle];

    /// <summary>Orders rings from harmless to worst. The range decides among those without damage.</summary>
    public (double, double) Severity => (Damage, Range);
}

/// <summary>Applies the repeats and the residue and counting rules to the counts of one ring, for every engine.</summary>
internal sealed class RingTally(Ring ring, Duty duty)
{
    private static readonly double Dropped = double.Exp2(CycleDamage<Real64>.FloorLog2 + 1);

    private readonly double[] byEvent = new double[ring.AnglesIn(duty) * duty.Events.Count];
    private readonly double[] betweenEvents = new double[ring.AnglesIn(duty)];
    private readonly double[] range = new double[ring.AnglesIn(duty)];
    private readonly double factor = ring.DamageFactor;
    private CycleDamage<Real64>? majorant;
    private double peak = double.NegativeInfinity;

    [MethodImpl(AggressiveOptimization)]
    public void AddEvent(int index, int angle, HistoryCount count)
    {
        double repeats = duty.Events[index].Repeats,
            residue = OfResidue(count);
        bool sequence = duty.Counting == CountingRule.Sequence;

        // Played back to back, all but the last of the repeats close their residue on the next one.
        double residues = sequence ? ((repeats - 1) * count.Repeated) + residue : repeats * residue;
        byEvent[(angle * duty.Events.Count) + index] = factor * ((repeats * count.Closed) + residues);
        if (sequence)
            betweenEvents[angle] += residue;
        else if (ring.Law.IsMajorant)
            byEvent[(angle * duty.Events.Count) + index] += Duty.MostCyclesOf(duty.Events[index]) * OfNoRange(count.Most);
        Widen(angle, count);
    }

    /// <summary>
    /// For sequence counting, after the last event: the count of all events' residues joined in order.
    /// It takes the place of the one residue that each event was given.
    /// </summary>
    public void AddSchedule(int angle, HistoryCount count)
    {
        betweenEvents[angle] = factor * (count.Closed + OfResidue(count) - betweenEvents[angle]);
        if (ring.Law.IsMajorant)
            betweenEvents[angle] += duty.MostCycles * OfNoRange(count.Most);
        Widen(angle, count);
    }

    [MethodImpl(AggressiveOptimization)]
    public RingDamage Finish()
    {
        int events = duty.Events.Count,
            worst = 0;
        var byAngle = new double[range.Length];
        for (int angle = 0; angle < byAngle.Length; angle++)
        {
            double damage = 0;
            foreach (double part in byEvent.AsSpan(angle * events, events))
                damage += part;
            byAngle[angle] = Math.Max(0, damage + betweenEvents[angle]);
            if (byAngle[angle] > byAngle[worst] || (byAngle[angle] == byAngle[worst] && range[angle] > range[worst]))
                worst = angle;
        }

        return new(byAngle, worst, range, byEvent[(worst * events)..((worst + 1) * events)], betweenEvents[worst], peak);
    }

    private double OfResidue(HistoryCount count) => duty.Residue == ResidueRule.Repeat ? count.Repeated : count.Halved;

    /// <summary>With what the engines drop of a cycle that does next to nothing.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double OfNoRange(double stress)
    {
        majorant ??= new(ring.Law);
        return factor * (majorant.Value.Of(new(stress), new(stress)).Value + Dropped);
    }

    private void Widen(int angle, HistoryCount count)
    {
        range[angle] = Math.Max(range[angle], count.Most - count.Least);
        peak = Math.Max(peak, count.Most);
    }
}
