using JointFatigue.Engine;
using JointFatigue.Model;

namespace JointFatigue.Methods;

/// <summary>What the static strength of a weld needs to know of a sheet. Stresses are yield stresses, in MPa.</summary>
/// <param name="Yield">Of the base metal, in tension.</param>
/// <param name="Weld">Of the nugget, in tension.</param>
/// <param name="ZoneShear">Of the heat-affected zone, in shear.</param>
/// <param name="PorosityFactor">The sound share of the nugget's area.</param>
/// <param name="Indentation">The share of the thickness that the electrode has pressed away.</param>
internal sealed record SheetStrength(
    double Yield,
    double? Weld = null,
    double? ZoneShear = null,
    double PorosityFactor = 1,
    double Indentation = 0
);

internal enum StaticMode
{
    Pullout,
    Interfacial,
}

/// <summary>The limit loads of a spot weld in cross tension, in N (Sun, Stephens, Davies, Khaleel and Spinella 2004, eq. 2–8).</summary>
/// <param name="Pullout">Shears the weaker sheet round the nugget.</param>
/// <param name="Interfacial">Parts the nugget.</param>
/// <param name="CriticalDiameter">Above this the nugget pulls out, mm.</param>
/// <param name="RuleDiameter">The customary least diameter, 4 √t of the thinner sheet.</param>
internal sealed record StaticStrength(double Pullout, double Interfacial, double CriticalDiameter, double RuleDiameter)
{
    public StaticMode Mode => Pullout < Interfacial ? StaticMode.Pullout : StaticMode.Interfacial;

    public double Load => Math.Min(Pullout, Interfacial);

    /// <summary>Null for a rivet, and unless both sheets have a yield strength.</summary>
    public static StaticStrength? Of(Joint joint)
    {
        return joint is { Kind: JointKind.Weld, Sheet1.Material.Strength: { } first, Sheet2.Material.Strength: { } second }
            ? Of(joint.Diameter, (joint.Sheet1.Thickness, AtJoint(first)), (joint.Sheet2.Thickness, AtJoint(second)))
            : null;

        SheetStrength AtJoint(SheetStrength sheet) =>
            sheet with
            {
                PorosityFactor = joint.PorosityFactor ?? sheet.PorosityFactor,
                Indentation = joint.Indentation ?? sheet.Indentation,
            };
    }

    public static StaticStrength Of(double d, params (double Thickness, SheetStrength Of)[] sheets)
    {
        // Eq. 6 and 7 give the defaults, from the hardness of aluminium welds.
        double pullout =
            Math.PI * d * sheets.Min(sheet => sheet.Thickness * (1 - sheet.Of.Indentation) * (sheet.Of.ZoneShear ?? 0.8 * sheet.Of.Yield));
        double interfacial = Math.PI * d * d / 4 * sheets.Min(sheet => sheet.Of.PorosityFactor * (sheet.Of.Weld ?? sheet.Of.Yield));
        return new(pullout, interfacial, d * pullout / interfacial, 4 * Math.Sqrt(sheets.Min(sheet => sheet.Thickness)));
    }
}

/// <summary>A weld's strength beside its loads.</summary>
internal sealed record WeldStrength(string Joint, double Diameter, StaticStrength Strength, PeakLoad Peak)
{
    /// <summary>Shear is taken to be as harmful as tension, which is safe for Sun's lap coupons. Moments are left out, which is not safe for peel.</summary>
    public double Utilisation => Peak.Resultant / Strength.Load;
}
