using JointFatigue.Engine;
using JointFatigue.Model;

namespace JointFatigue.Studies;

/// <summary>
/// Turns a joint into rings: one for each failure mode of a sheet, one for each plane of the nugget and each of its materials,
/// and, after <see cref="Stacks.Resolve"/>, one for each failure mode of a shared sheet under the sum of both joints' forces.
/// </summary>
internal static class JointRings
{
    /// <summary>Stored results name a ring by its place here, so the order never changes.</summary>
    public static Ring[] Of(Joint joint, AnalysisSettings settings)
    {
        List<Ring> rings = [];
        var signals = new JointSignals(joint);
        foreach (var site in (ReadOnlySpan<Site>)[Site.Sheet1, Site.Sheet2])
        {
            var side = new JointSheet(joint, site, settings.MeanStress);
            foreach (var mode in side.Own.Material.Method.Modes(side))
                rings.Add(Of(side, mode, settings.Survival) with { Shared = signals.OfSheet(side, mode) });
        }

        if (StructuralStress.ChecksNugget(joint, settings.Nugget))
        {
            foreach (
                var law in new[] { joint.Sheet1.Material, joint.Sheet2.Material }
                    .Where(m => !m.SkipsNugget)
                    .Select(m => m.Law(m.NuggetCurve, settings.MeanStress))
                    .Distinct()
            )
            {
                foreach (int plane in StructuralStress.NuggetPlanes)
                {
                    var stress = StructuralStress.InNugget(joint, plane);

                    // A nugget's stress depends on the ratio of the thicknesses alone.
                    rings.Add(
                        new(channel => stress(joint.UnitForces[channel]), law)
                        {
                            Site = Site.Nugget,
                            Shared = signals.OfNugget(plane),
                            Survival = settings.Survival,
                            Thicknesses = (Math.Sqrt(0.5), -Math.Sqrt(0.5)),
                        }
                    );
                }
            }
        }

        // A net fz opens the joint towards which it pulls the sheet. Each joint takes the sum on its own face, so both signs count.
        foreach (var site in (ReadOnlySpan<Site>)[Site.Sheet1, Site.Sheet2])
        {
            var side = new JointSheet(joint, site, settings.MeanStress);
            if (joint.LoadOn(site) is { } added && side.Own.Material.Method.TakesStackSums)
                rings.AddRange(side.Own.Material.Method.Modes(side).Select(mode => Of(side, mode, settings.Survival, added)));
        }

        return rings.Count > 0
            ? [.. joint.Own is null ? rings : rings.Select(ring => ring with { Own = joint.Own })]
            : throw new InvalidModelException($"joint '{joint.Name}': each sheet's method leaves it to the other sheet; check top_sheet");
    }

    private static Ring Of(JointSheet side, FailureMode mode, double survival, StackLoad? added = null)
    {
        var (own, other) = mode.Thicknesses;
        double length = double.Hypot(own, other);
        return new(PerChannel(mode.Signal), mode.Law)
        {
            Site = side.Site,
            Method = side.Own.Material.Method,
            Mode = mode.Name,
            StackSum = added is not null,
            Survival = survival,
            PerRelief = mode.PerRelief,
            Mixed = mode.Mixed is var (second, offer) ? (PerChannel(second), offer) : null,
            Thicknesses = side.Site == Site.Sheet1 ? (own / length, other / length) : (other / length, own / length),
        };

        Func<int, StressTerms> PerChannel(Func<Force, StressTerms> signal) =>
            added is null
                ? channel => signal(side.ForceIn(side.Joint.UnitForces[channel]))
                : channel => signal(Stacks.Sum(side, added, channel));
    }
}
