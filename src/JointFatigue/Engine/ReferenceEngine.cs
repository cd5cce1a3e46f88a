using JointFatigue.Counting;
using JointFatigue.Model;
using JointFatigue.Numerics;

namespace JointFatigue.Engine;

/// <summary>The method at its plainest: double precision, one thread, one sample at a time.</summary>
internal sealed class ReferenceEngine : IDamageEngine
{
    public const string Hardware = "double precision, 1 thread";

    public Device Device => Device.Reference;

    public string Description => Hardware;

    public double Samples { get; private set; }

    /// <summary>The stress history of one ring at one angle.</summary>
    public static IEnumerable<double> Stress(Ring ring, (double Sin, double Cos) direction, LoadHistory loads, int firstChannel = 0)
    {
        var (sin, cos) = direction;
        var unit = Enumerable.Range(firstChannel, loads.Channels).Select(ring.UnitStress).ToArray();
        int stride = (int)Math.Min(loads.Steps, Duty.BlockSteps);
        var block = new float[unit.Length * stride];
        foreach (var (first, steps) in Duty.Blocks(loads))
        {
            loads.Read(first, steps, block, stride);
            for (int step = 0; step < steps; step++)
            {
                double axial = 0,
                    cosine = 0,
                    sine = 0;
                for (int channel = 0; channel < unit.Length; channel++)
                {
                    double load = block[(channel * stride) + step];
                    axial += unit[channel].Axial * load;
                    cosine += unit[channel].Cosine * load;
                    sine += unit[channel].Sine * load;
                }

                yield return StructuralStress
                    .AtAngle(StructuralStress.Opening(new Real64(axial), new(ring.PerRelief)), new(cosine), new(sine), new(cos), new(sin))
                    .Value;
            }
        }
    }

    public RingDamage[] Count(IReadOnlyList<Ring> rings, Duty duty, WorkMeter meter)
    {
        Samples += duty.SamplesOf(rings);
        return [.. rings.Select(ring => Count(ring, duty, meter))];
    }

    public void Dispose() { }

    private static RingDamage Count(Ring ring, Duty duty, WorkMeter meter)
    {
        var law = new CycleDamage<Real64>(ring.Law);
        var tally = new RingTally(ring, duty);
        for (int angle = 0; angle < ring.AnglesIn(duty); angle++)
        {
            var schedule = new List<double>();
            foreach (var (index, loadEvent) in duty.Events.Index().Where(entry => ring.CountsIn(entry.Index)))
            {
                var (loads, firstChannel) = ring.LoadsIn(loadEvent);
                tally.AddEvent(index, angle, CountHistory(Stress(ring, ring.Direction(angle, duty), loads, firstChannel), out var residue));
                schedule.AddRange(residue);
                meter.Add(loadEvent.Loads.Steps);
            }

            if (duty.Counting == CountingRule.Sequence)
                tally.AddSchedule(angle, CountHistory(schedule, out _));
        }

        return tally.Finish();

        double Damage(Cycle cycle) => cycle.Count * law.Of(new(cycle.From), new(cycle.To)).Value;

        HistoryCount CountHistory(IEnumerable<double> stress, out List<double> residue)
        {
            double closed = 0;
            residue = Rainflow.FourPoint(stress, cycle => closed += Damage(cycle));
            double repeated = Rainflow.OfResidue(residue, ResidueRule.Repeat).Sum(Damage);
            double halved = Rainflow.OfResidue(residue, ResidueRule.Half).Sum(Damage);
            return new(closed, repeated, halved, residue.Min(), residue.Max());
        }
    }
}
