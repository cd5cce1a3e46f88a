using JointFatigue.Engine;
using JointFatigue.Model;

namespace JointFatigue.Studies;

/// <summary>Input that is valid but probably not what was meant. Each kind gives one warning, however many joints it concerns.</summary>
internal static class ModelWarnings
{
    public static IEnumerable<Warning> Of(IReadOnlyList<Joint> joints)
    {
        // Cases that barely reach a joint are the solver's rounding, and balance no better than that.
        var largest = new double[joints[0].UnitForces.Count];
        foreach (var joint in joints)
        {
            for (int c = 0; c < largest.Length; c++)
                largest[c] = Math.Max(largest[c], ForceBalance.Size(joint, joint.UnitForces[c]));
        }

        return
        [
            .. About(
                joints.Where(joint => Limits.LooksLikeMetres(joint.Diameter, Math.Min(joint.Sheet1.Thickness, joint.Sheet2.Thickness))),
                "sizes_not_mm",
                "sizes look like metres or inches (diameter below 0.5 or thickness below 0.05), but must be in mm"
            ),
            .. About(
                joints.Where(joint =>
                    joint
                        .UnitForces.Index()
                        .Any(unit =>
                            ForceBalance.Remainder(joint, unit.Item)
                            > ForceBalance.Tolerance * Math.Max(ForceBalance.Size(joint, unit.Item), 1e-3 * largest[unit.Index])
                        )
                ),
                "out_of_balance",
                "the forces on the two sheets are out of balance by more than 5 %; each row must be what the connector applies on that sheet, "
                    + "at its mid-plane, in N and N·mm"
            ),
            .. About(
                joints.Where(joint =>
                    joint.Kind == JointKind.Rivet && Either(joint, material => material is { Method: Rupp, HasGenericSheetCurve: true })
                ),
                "generic_curve",
                "a rivet is assessed with a generic spot-weld curve; calibrate a material to your own rivet tests"
            ),
            .. About(
                joints.Where(joint => CurveInPascals(joint.Diameter, joint.Sheet1) || CurveInPascals(joint.Diameter, joint.Sheet2)),
                "curve_too_strong",
                "a curve bears over 10,000 MPa a million times, so it gives no damage; "
                    + "give sri1 in MPa, or write nugget = false in the material to leave the nugget out"
            ),
            .. About(
                joints.Where(joint => Either(joint, material => material.LacksWoosCurve)),
                "generic_curve",
                "Woo's rivet factors are used with a generic curve, which does not belong to them; "
                    + "fit one with calibrate --base woo_rivet --fit curve"
            ),
        ];
    }

    /// <summary>In a sequence, a steady event is a level between the others.</summary>
    public static IEnumerable<Warning> OfSteadyEvents(List<string> steady, Duty duty) =>
        duty.Counting == CountingRule.Sequence && duty.Events.Count > 1
            ? []
            : steady.Select(name => new Warning(
                "no_cycle",
                $"event '{name}': no load changes in it, so it has no cycle and does no damage; "
                    + "a constant amplitude needs two rows, its lowest and its highest load"
            ));

    /// <summary>Joints unlike those that their material was calibrated on, or that their method was made for.</summary>
    public static IEnumerable<Warning> OutOfRange(IEnumerable<(Joint Joint, LoadExtremes Extremes)> joints)
    {
        var doubts =
            from entry in joints
            from site in (Site[])[Site.Sheet1, Site.Sheet2]
            from doubt in Doubts(new(entry.Joint, site, default), entry.Extremes)
            group entry.Joint.Name by (doubt.Code, doubt.Text);
        return doubts.SelectMany(doubt => Warning.About(doubt.Distinct(), doubt.Key.Code, doubt.Key.Text));
    }

    /// <summary>Without the joint's name.</summary>
    public static IEnumerable<Warning> Doubts(JointSheet sheet, LoadExtremes extremes)
    {
        var (joint, (thickness, material)) = (sheet.Joint, sheet.Own);
        if (material is { Method: Rupp, Tested: null })
            return [];

        var mix = LoadMix.Of(joint.Diameter, thickness, joint.UnitForces.Select(sheet.ForceIn).Zip(extremes.Swings));
        var method = material.Method;
        if (method is Rupp)
            return material.Tested!.Doubts(joint.Diameter, thickness, mix).Select(text => new Warning("outside_calibration", text));
        var doubts = mix is { } loaded ? method.Doubts(sheet, loaded) : [];
        if (method.OnlyFor is { } kind && kind != joint.Kind)
            doubts = doubts.Prepend($"the method {method.Name} is meant for joints whose kind is {kind.ToString().ToLowerInvariant()}");
        if (!method.TakesStackSums && joint.PartnerOn(sheet.Site) is not null)
            doubts = doubts.Append($"the method {method.Name} is for a whole joint, so a shared sheet is not assessed under the sum");
        return doubts.Select(text => new Warning("outside_method", text));
    }

    public static IEnumerable<Warning> OfStrength(IReadOnlyList<Joint> joints, IEnumerable<WeldStrength> strengths)
    {
        var given = joints.Where(joint => Either(joint, material => material.Strength is not null)).ToLookup(joint => joint.Kind);
        return
        [
            .. Warning.About(
                strengths.Where(weld => weld.Utilisation >= 1).Select(weld => weld.Joint),
                "static_overload",
                "the peak load is above the static strength, so it may break at once, whatever its fatigue life"
            ),
            .. About(
                given[JointKind.Weld].Where(joint => Either(joint, material => material.Strength is null)),
                "no_effect",
                "only one sheet has a yield_strength, so the static strength is not found"
            ),
            .. About(given[JointKind.Rivet], "no_effect", "the static strength is that of a weld, so it is not found for a rivet"),
        ];
    }

    public static IEnumerable<Warning> About(IEnumerable<Joint> joints, string code, string text) =>
        Warning.About(joints.Select(joint => joint.Name), code, text);

    public static bool Either(Joint joint, Func<Material, bool> holds) => holds(joint.Sheet1.Material) || holds(joint.Sheet2.Material);

    private static bool CurveInPascals(double diameter, Sheet sheet) =>
        (sheet.Material.Method is Rupp && Limits.NotMegapascals(sheet.Material, diameter, sheet.Thickness) is not null)
        || (!sheet.Material.SkipsNugget && Limits.NotMegapascals(sheet.Material.NuggetCurve, 1) is not null);
}
