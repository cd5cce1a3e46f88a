using JointFatigue.Model;
using JointFatigue.Numerics;

namespace JointFatigue.Engine.Screening;

/// <summary>
/// Bounds damage by the rainflow norm ‖σ‖ₚ = (Σ rangeᵖ)^(1/p), which for p ≥ 1 obeys the triangle inequality.
/// The proofs are in docs/screening.md.
/// </summary>
/// <param name="Law">The law whose damage is bounded.</param>
/// <param name="Slope">The exponent k of a straight line through the knee that nowhere gives less damage than the curve.</param>
internal readonly record struct NormBound(DamageLaw Law, double Slope)
{
    // Covers the engines' logarithms, powers and single-precision sums, which together stay below 1e-5 in stress.
    private const double Margin = 1.0002;

    // Keeps the reciprocal of a scale within single precision.
    private const double SmallestScale = 1e-20;

    /// <summary>The p of the norm that this bound needs.</summary>
    public double Exponent => Law.Rule == MeanStressRule.Walker ? Law.Gamma * Slope : Slope;

    /// <summary>One for each slope of the curve that gives a proven bound; there may be none.</summary>
    public static IEnumerable<NormBound> AllFor(DamageLaw law)
    {
        // With no damage below the knee, any flatter line is above the curve too.
        double upper = -1 / law.Curve.B1,
            lower = law.Curve.B2 == 0 ? 2 * upper : -1 / law.Curve.B2;
        double[] slopes =
            lower > upper ? [upper, lower]
            : lower == upper ? [upper]
            : [];
        return slopes.Select(slope => new NormBound(law, slope)).Where(bound => bound.Exponent >= 1);
    }

    /// <summary>The law that sums the powers of ranges up to about this one, with nearly all of single precision's room below it.</summary>
    public static DamageLaw PowerSum(double exponent, double largestRange) =>
        DamageLaw.PowerSum(exponent, Math.Max(1.01 * largestRange * double.Exp2(-Math.Min(60 / exponent, 20)), SmallestScale));

    /// <summary>An upper bound of the norm, from what an engine summed under <see cref="DamageLaw.PowerSum"/> for at most this many cycles.</summary>
    public static double Norm(double powerSum, double exponent, double scale, double cycles) =>
        scale * Math.Pow(Math.Max(powerSum, 0) + (cycles * 2 * double.Exp2(CycleDamage<Real64>.FloorLog2)), 1 / exponent);

    /// <summary>The most by which single precision can move a sum over this many channels, of terms whose sizes add up to the magnitude.</summary>
    public static double Rounding(int channels, double magnitude) => (channels + 8) * magnitude / (1 << 23);

    /// <summary>The norm of any signal that stays within ± <paramref name="amplitude"/>.</summary>
    public static double NormOfNoise(double amplitude, double exponent, double cycles) => 2 * amplitude * Math.Pow(cycles, 1 / exponent);

    /// <summary>The most damage, at 50 % survival, of any history within these limits.</summary>
    public double Damage(double norm, double peak, double cycles)
    {
        double m = Law.Sensitivity;
        peak = Math.Max(peak, 0);
        double equivalent = Law.Rule switch
        {
            MeanStressRule.Fkm => 3 * (1 + m) / (3 + m) * norm,
            MeanStressRule.Linear => (((1 - m) * norm) + (2 * m * peak * Math.Pow(cycles, 1 / Slope))) / (1 + m),
            MeanStressRule.Walker => Math.Pow(peak, 1 - Law.Gamma) * Math.Pow(norm, Law.Gamma),
            _ => norm,
        };

        // Morrow's rule: no mean is above the peak. Near its limit the division magnifies rounding beyond the margin.
        double room = 1 - (Margin * peak * Law.PerMeanLimit);
        if (room < 0.01)
            return double.PositiveInfinity;
        equivalent /= room;
        return Math.Pow(Margin * equivalent / Law.Curve.KneeRange, Slope) / Law.Curve.Nc1;
    }
}
