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

    public static JointInsight Of(Joint joint, JointResult result, JointCounter counter, AnalysisSettings settings, WorkMeter meter)
    {
        using var cpu = new CpuEngine(1);
        var (spot, duty) = (result.Hotspot!, counter.Duty);
        var shown = Ring.AllOf(joint, settings).Index().Where(at => at.Item.Site != Site.Nugget || at.Index == spot.Ring).ToList();
        var blends = cpu.Blends(shown.ConvertAll(at => at.Item), duty, meter);
        Ring[] rings = [.. shown.Zip(blends, (at, blend) => at.Item.Blended(blend))];
        int hot = shown.FindIndex(at => at.Index == spot.Ring);
        var (sin, cos) = duty.Direction(spot.Angle);

        double exponent = Math.Clamp(-1 / rings[hot].Law.Curve.B1, 1, 6);
        var law = NormBound.PowerSum(exponent, Math.Max(spot.MaxRange, 1e-20));
        var alone = Forces.Select(force =>
            Ring.AllOf(
                    joint with
                    {
                        UnitForces =
                        [
                            .. joint.UnitForces.Select(unit => new JointForces(force.Alone(unit.OnSheet1), force.Alone(unit.OnSheet2))),
                        ],
                    },
                    settings
                )[spot.Ring]
                .Blended(blends[hot])
        );
        var sums = cpu.Count(
            [.. alone.Append(rings[hot]).Select(ring => ring with { Law = law })],
            duty with
            {
                Angles = 1,
                Directions = [(sin, cos)],
            },
            meter
        );

        return new(
            result,
            [.. rings.Zip(cpu.Count(rings, duty, meter), (ring, damage) => (ring.Site, ring.Mode, damage.ByAngle))],
            result.Spectrum.Count > 0 ? result.Spectrum : CycleSpectrum.Of(rings[hot], spot.Angle, spot.MaxRange, duty, meter, cpu.Device),
            [
                .. Forces.Zip(sums, (force, sum) =>
                    (force.Name, sums[^1].Damage > 0 ? Math.Pow(sum.Damage / sums[^1].Damage, 1 / exponent) : 0)
                ),
            ],
            [
                .. counter.Extremes.Swings.Select(
                    (swing, channel) =>
                        rings[hot].UnitStress(channel) is var unit
                            ? swing * Math.Abs(unit.Axial + (unit.Cosine * cos) + (unit.Sine * sin))
                            : 0
                ),
            ],
            blends[hot]
        );
    }
}
