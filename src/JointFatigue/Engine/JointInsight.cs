using JointFatigue.Engine.Cpu;
using JointFatigue.Engine.Screening;
using JointFatigue.Methods;
using JointFatigue.Model;

namespace JointFatigue.Engine;

/// <summary>Why a counted joint has its damage. It is counted again for this, on the CPU.</summary>
/// <param name="Result">The joint's result.</param>
/// <param name="Rings">The damage at every angle of each sheet's modes, and of the nugget's worst plane if that is the hotspot.</param>
/// <param name="Spectrum">The cycles at the hotspot.</param>
/// <param name="Components">The hotspot's rainflow norm under each force alone, over that under all five. They may add to more than 1.</param>
/// <param name="Channels">The range that each channel's own extremes give at the hotspot.</param>
/// <param name="Blend">What a method of two signals chose.</param>
internal sealed record JointInsight(
    JointResult Result,
    List<(Site Site, string Mode, double[] ByAngle)> Rings,
    IReadOnlyList<SpectrumBin> Spectrum,
    List<(string Force, double Share)> Components,
    double[] Channels,
    Blend? Blend
)
{
    private static readonly (string Name, Func<Force, Force> Alone)[] Forces =
    [
        ("fx", f => new(f.Fx, 0, 0, 0, 0)),
        ("fy", f => new(0, f.Fy, 0, 0, 0)),
        ("fz", f => new(0, 0, f.Fz, 0, 0)),
        ("mx", f => new(0, 0, 0, f.Mx, 0)),
        ("my", f => new(0, 0, 0, 0, f.My)),
    ];

    /// <summary>For counted joints under one duty. They are counted together, which saves reading the loads for each.</summary>
    public static JointInsight[] Of(
        IEnumerable<(Joint Joint, JointResult Result)> joints,
        JointCounter counter,
        AnalysisSettings settings,
        int threads,
        WorkMeter meter
    )
    {
        using var cpu = new CpuEngine(threads);
        var duty = counter.Duty;
        List<Subject> subjects = [.. joints.Select(entry => new Subject(entry.Joint, entry.Result, settings))];
        var blends = new Queue<Blend?>(cpu.Blends([.. subjects.SelectMany(subject => subject.Rings)], duty, meter));
        subjects.ForEach(subject => subject.Blend(blends));
        var round = new Queue<RingDamage>(cpu.Count([.. subjects.SelectMany(subject => subject.Rings)], duty, meter));
        var sums = cpu.Count([.. subjects.SelectMany(subject => subject.ByForce(duty))], duty with { Angles = 1 }, meter)
            .Chunk(Forces.Length + 1);
        var spectra = Workers.Map(subjects, threads, subject =>
            subject.Result.Spectrum.Count > 0
                ? subject.Result.Spectrum
                : CycleSpectrum.Of(subject.Hot, subject.Spot.Angle, subject.Spot.MaxRange, duty, meter, cpu.Device)
        );
        return
        [
            .. from entry in subjects.Zip(sums, spectra)
            let subject = entry.First
            let whole = entry.Second[^1].Damage
            let turned = subject.Hot.Turned(duty.Direction(subject.Spot.Angle))
            select new JointInsight(
                subject.Result,
                [.. subject.Rings.Select(ring => (ring.Site, ring.Mode, round.Dequeue().ByAngle))],
                entry.Third,
                [
                    .. Forces.Zip(entry.Second, (force, sum) =>
                        (force.Name, whole > 0 ? Math.Pow(sum.Damage / whole, 1 / Blending.Exponent(subject.Hot)) : 0)
                    ),
                ],
                [
                    .. counter.Extremes.Swings.Select(
                        (swing, channel) => swing * Math.Abs(turned.UnitStress(channel).Axial + turned.UnitStress(channel).Cosine)
                    ),
                ],
                subject.HotBlend
            ),
        ];
    }

    /// <summary>A joint with the rings that are shown of it.</summary>
    private sealed class Subject
    {
        private readonly Joint joint;
        private readonly AnalysisSettings settings;
        private readonly int hot;

        public Subject(Joint joint, JointResult result, AnalysisSettings settings)
        {
            (this.joint, this.settings, Result) = (joint, settings, result);
            var shown = Ring.AllOf(joint, settings).Index().Where(at => at.Item.Site != Site.Nugget || at.Index == Spot.Ring).ToList();
            (Rings, hot) = ([.. shown.Select(at => at.Item)], shown.FindIndex(at => at.Index == Spot.Ring));
        }

        public JointResult Result { get; }

        public Hotspot Spot => Result.Hotspot!;

        public Ring[] Rings { get; }

        public Ring Hot => Rings[hot];

        public Blend? HotBlend { get; private set; }

        /// <summary>Takes one for each ring.</summary>
        public void Blend(Queue<Blend?> blends)
        {
            for (int i = 0; i < Rings.Length; i++)
            {
                var blend = blends.Dequeue();
                (Rings[i], HotBlend) = (Rings[i].Blended(blend), i == hot ? blend : HotBlend);
            }
        }

        /// <summary>The hotspot under each force alone and then under all, as rings that give its norm at their first angle.</summary>
        public IEnumerable<Ring> ByForce(Duty duty)
        {
            var law = NormBound.PowerSum(Blending.Exponent(Hot), Math.Max(Spot.MaxRange, 1e-20));
            var alone =
                from force in Forces
                let forces = joint.UnitForces.Select(unit => new JointForces(force.Alone(unit.OnSheet1), force.Alone(unit.OnSheet2)))
                select Ring.AllOf(joint with { UnitForces = [.. forces] }, settings)[Spot.Ring].Blended(HotBlend);
            return alone.Append(Hot).Select(ring => ring.Turned(duty.Direction(Spot.Angle)) with { Law = law });
        }
    }
}
