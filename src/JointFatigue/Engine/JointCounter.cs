using JointFatigue.Engine.Cpu;
using JointFatigue.Engine.Screening;
using JointFatigue.Model;

namespace JointFatigue.Engine;

/// <summary>Takes joints under one duty through screening or an engine, in batches, and turns rings back into joints.</summary>
internal sealed class JointCounter(
    IDamageEngine engine,
    Duty duty,
    AnalysisSettings settings,
    AssessmentOptions options,
    CancellationToken cancellation
)
{
    private DamageScreen? screen;

    public Duty Duty => duty;

    public LoadExtremes Extremes { get; } = LoadExtremes.Of(duty, cancellation);

    /// <summary>The rings whose results are held at once, before they are reduced to joints.</summary>
    public int? RingsPerBatch { get; init; }

    public void RequireFiniteStress(Joint joint)
    {
        if (
            !Ring.AllOf(joint, settings)
                .All(ring =>
                    Extremes.Magnitude(ring) + (ring.Mixed is var (second, _) ? Extremes.Magnitude(new(second, default)) : 0)
                    <= Limits.Stress
                )
        )
            throw new InvalidModelException(
                $"joint '{joint.Name}': its stress may pass 1e24 MPa; check the units of its sizes, forces and loads"
            );
    }

    public double Samples(IEnumerable<Joint> joints) =>
        joints.Sum(joint => (double)Ring.AllOf(joint, settings).Sum(ring => ring.Passes)) * duty.SamplesPerRing;

    /// <summary>A proven upper bound of each joint's damage, on which no effort is spent once it is at or below that joint's threshold.</summary>
    public double[] UpperBounds(IReadOnlyList<Joint> joints, Func<int, double> threshold, IProgress<AssessmentProgress>? progress = null)
    {
        List<double> bounds = [];
        foreach (var batch in Batches(joints))
        {
            int first = bounds.Count;
            screen ??= new(engine, duty, Extremes, options.Threads, cancellation);
            bounds.AddRange(screen.UpperBounds(batch, i => threshold(first + i), progress));
        }

        return [.. bounds];
    }

    public IEnumerable<JointOutcome> Count(IEnumerable<Joint> joints, WorkMeter meter)
    {
        foreach (var batch in Batches(joints))
        {
            var damages = engine.CountBlended([.. batch.SelectMany(rings => rings)], duty, meter);
            int next = 0;
            foreach (var rings in batch)
                yield return Reduce(damages[next..(next += rings.Length)]);
        }
    }

    public JointResult ResultOf(Joint joint, JointOutcome outcome)
    {
        if (outcome.Screened)
            return new(joint.Name, outcome.Damage);
        var rings = Ring.AllOf(joint, settings);
        var places = rings
            .Select(ring => ring.Site)
            .Distinct()
            .SelectMany(_ => Enumerable.Range(0, duty.Angles), (site, angle) => (site, angle));
        return new(joint.Name, outcome.Damage)
        {
            Hotspot = new Hotspot(duty.Events[outcome.WorstEvent].Name)
            {
                Site = rings[outcome.Ring].Site,
                Ring = outcome.Ring,
                Angle = outcome.Angle,
                Method = rings[outcome.Ring].Method,
                Mode = rings[outcome.Ring].Mode,
                AngleDegrees = StructuralStress.Degrees(outcome.Angle, duty.Angles),
                MaxRange = outcome.Range,
                DamageByEvent = outcome.ByEvent,
                DamageBetweenEvents = outcome.BetweenEvents,
            },
            Angles =
            [
                .. places.Zip(outcome.ByAngle, (at, damage) =>
                    new AngleDamage(at.site, StructuralStress.Degrees(at.angle, duty.Angles), damage)
                ),
            ],
        };
    }

    /// <summary>A driver that miscompiles a kernel gives no error, so a joint's worst ring is counted once more without it.</summary>
    public IEnumerable<string> CheckDeviceAgainstCpu(Joint joint, JointOutcome outcome)
    {
        if (engine.Device is not (Device.Cuda or Device.OpenCL) || outcome.Screened)
            yield break;
        using var cpu = new CpuEngine(1);
        double expected = cpu.CountBlended([Ring.AllOf(joint, settings)[outcome.Ring]], duty, WorkMeter.Silent(cancellation))[
            0
        ].Damage.Damage;
        if (!(Math.Abs(outcome.Damage - expected) <= (1e-3 * expected) + 1e-20))
            yield return ModelWarnings.DeviceDisagrees(ResultOf(joint, outcome), expected, engine.Description);
    }

    private IEnumerable<List<Ring[]>> Batches(IEnumerable<Joint> joints)
    {
        int most = RingsPerBatch ?? Math.Min(1 << 16, (1 << 22) / (duty.Angles + duty.Events.Count)),
            rings = 0;
        List<Ring[]> batch = [];
        foreach (var joint in joints)
        {
            batch.Add(Ring.AllOf(joint, settings));
            rings += batch[^1].Length;
            if (rings >= most)
            {
                yield return batch;
                (batch, rings) = ([], 0);
            }
        }

        if (batch.Count > 0)
            yield return batch;
    }

    private JointOutcome Reduce(CountedRing[] rings)
    {
        var (index, (_, worst)) = rings.Index().MaxBy(entry => entry.Item.Damage.Severity);
        double[] byAngle = !options.AllAngles
            ? []
            :
            [
                .. from site in rings.GroupBy(entry => entry.Worst.Ring.Site)
                from angle in Enumerable.Range(0, duty.Angles)
                select site.Max(entry => entry.Damage.ByAngle[angle]),
            ];
        bool aboveCurve = rings.Any(entry =>
            entry.Worst.Ring.Law is var law && (entry.Damage.Ranges.Max() > law.Curve.Sri1 || entry.Damage.Peak * law.PerMeanLimit >= 1)
        );
        return new(worst.Damage, index, worst.Angle, worst.Range, aboveCurve, worst.BetweenEvents, worst.ByEvent, byAngle);
    }
}
