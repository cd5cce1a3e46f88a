using JointFatigue.Model;

namespace JointFatigue.Engine.Search;

/// <summary>
/// A damage that is at least a ring's own, and convex in the stress history. It gives a cycle the stress
/// <see cref="OfRange"/> × range + <see cref="OfPeak"/> × max(peak, 0). The proof is in docs/worst-angle.md.
/// </summary>
/// <param name="Law">The ring's own.</param>
/// <param name="OfRange">Above 0.</param>
/// <param name="OfPeak">At least 0.</param>
internal readonly record struct Majorant(DamageLaw Law, double OfRange, double OfPeak)
{
    // An endurance limit has no convex bound that is also tight, so the curve goes on below it with so many times its slope.
    private const double SteeperAtLimit = 4;

    private const double Tiny = 1e-18;

    /// <summary>The exponent k above the knee.</summary>
    public double Upper => -1 / Law.Curve.B1;

    /// <summary>The exponent k below the knee.</summary>
    public double Lower => Law.Curve.B2 == 0 ? SteeperAtLimit * Upper : -1 / Law.Curve.B2;

    /// <summary>
    /// Engines drop a cycle that does next to nothing, so where all cycles are near that, they sum so many times the damage.
    /// </summary>
    public double Gain { get; init; } = 1;

    /// <summary>The most by which the curve falls below a convex one: itself, with its knee bridged by a straight line.</summary>
    public double Bridge
    {
        get
        {
            double slope = Math.Sqrt(Upper * Lower);
            return Lower > Upper ? Math.Max(Excess(Upper), Excess(Lower)) : 1;

            double Excess(double k)
            {
                double x = k * (slope - 1) / (slope * (k - 1));
                return (1 + (slope * (x - 1))) / Math.Pow(x, k);
            }
        }
    }

    /// <summary>Damage must grow faster than stress.</summary>
    public static bool Exists(Ring ring) => ring is { Mixed: null, Law.Curve: { B1: > -1, B2: > -1 } };

    /// <summary>The one that is tightest for cycles like this.</summary>
    /// <param name="law">The ring's.</param>
    /// <param name="range">Of a cycle that does much of the damage.</param>
    /// <param name="peak">Likewise.</param>
    /// <param name="cyclesPerLarge">The most cycles that there can be for each of those.</param>
    /// <returns>With the factor by which it overstates stress there.</returns>
    public static (Majorant Majorant, double Slack) For(DamageLaw law, double range, double peak, double cyclesPerLarge)
    {
        double m = law.Sensitivity,
            top = Math.Max(peak, 0);
        Majorant first = new(law, (1 - m) / (1 + m), 2 * m / (1 + m));
        ReadOnlySpan<Majorant> offers = law.Rule switch
        {
            MeanStressRule.Linear => [first],
            MeanStressRule.Fkm => [first, new(law, (3 - m) / (3 + m), 2 * m / (3 + m)), new(law, 3 * (1 + m) / (3 + m), 0)],
            MeanStressRule.Walker => [Tangent(1), Tangent(2), Tangent(4)],
            _ => [new(law, 1, 0)],
        };
        double least = double.PositiveInfinity,
            own = double.PositiveInfinity;
        var best = offers[0];
        foreach (var offer in offers)
        {
            double stress = offer.Stress(range, peak),
                k = offer.Upper,
                withSmall = stress * Math.Pow(1 + (cyclesPerLarge * Math.Pow(offer.OfPeak * top / stress, k)), 1 / k);
            own = Math.Min(own, stress);
            if (withSmall < least)
                (least, best) = (withSmall, offer);
        }

        return (best with { Gain = best.Damage(least) < Tiny ? 1 / Tiny : 1 }, least / own);

        // Walker's stress is concave in range and peak, so each of its tangent planes lies above it.
        Majorant Tangent(double times)
        {
            double ratio = times * Math.Clamp(top / range, 0.25, 1e3),
                gamma = law.Gamma;
            return new(law, gamma * Math.Pow(ratio, 1 - gamma), (1 - gamma) * Math.Pow(ratio, -gamma));
        }
    }

    /// <summary>The ring as an engine must count it, for its damage to be this one.</summary>
    public Ring Of(Ring ring)
    {
        var curve = Law.Curve;
        curve = curve with { Sri1 = curve.Sri1 * Math.Pow(Gain, curve.B1) / (OfRange + OfPeak), Nc1 = curve.Nc1 / Gain, B2 = -1 / Lower };
        return ring with
        {
            Law = new(curve, MeanStressRule.Linear, OfPeak / ((2 * OfRange) + OfPeak), 1) { IsMajorant = true },
            Factor = ring.Factor / Gain,
        };
    }

    public double Stress(double range, double peak) => (OfRange * range) + (OfPeak * Math.Max(peak, 0));

    /// <summary>The damage of one cycle, at 50 % survival.</summary>
    public double Damage(double stress)
    {
        double x = stress / Law.Curve.KneeRange;
        return Math.Pow(x, x > 1 ? Upper : Lower) / Law.Curve.Nc1;
    }

    /// <summary>The inverse of <see cref="Damage"/>.</summary>
    public double StressAt(double damage)
    {
        double y = damage * Law.Curve.Nc1;
        return Law.Curve.KneeRange * Math.Pow(y, 1 / (y > 1 ? Upper : Lower));
    }
}
