using JointFatigue.Model;

namespace JointFatigue.Methods;

/// <summary>
/// How two signals P and Q swing together at one angle, as the rainflow norms of P, Q, P + Q and P − Q.
/// What is inferred from these is exact when P and Q are in proportion, as under a single load.
/// </summary>
internal readonly record struct ModeMix(double First, double Second, double Sum, double Difference)
{
    /// <summary>
    /// The weights of a signal whose norm is (‖P‖ⁿ + β ‖Q‖ⁿ)^(1/n) where that is largest, as if P and Q were in phase; and the mix there.
    /// </summary>
    public static ((double First, double Second) Weights, ModeMix At) InPhase(ModeMix[] round, double power, double beta)
    {
        var mix = round.MaxBy(Combined);
        double combined = Combined(mix);
        if (combined == 0)
            return ((1, 0), mix);

        // The gradient of that norm gives it in full if the two are in phase. Otherwise it falls short, by √2 at most, and is scaled up.
        var (a, b) = (Math.Pow(mix.First / combined, power - 1), beta * Math.Pow(mix.Second / combined, power - 1));
        double cross = ((mix.Sum * mix.Sum) - (mix.Difference * mix.Difference)) / 4,
            scale = combined / mix.Norm(a, b, Math.Abs(cross));
        return ((scale * a, cross < 0 ? -scale * b : scale * b), mix);

        double Combined(ModeMix at) => Math.Pow(Math.Pow(at.First, power) + (beta * Math.Pow(at.Second, power)), 1 / power);
    }

    /// <summary>‖a P + b Q‖, for weights that are not negative.</summary>
    public double Norm((double First, double Second) weights) =>
        Norm(weights.First, weights.Second, ((Sum * Sum) - (First * First) - (Second * Second)) / 2);

    private double Norm(double a, double b, double cross) =>
        Math.Sqrt(
            Math.Max(
                0,
                (a * a * First * First) + (2 * a * b * Math.Clamp(cross, -First * Second, First * Second)) + (b * b * Second * Second)
            )
        );
}

/// <summary>The one signal that a method makes of two, and what its cycles cost. The first weight is never negative.</summary>
internal sealed record Blend((double First, double Second) Weights, DamageLaw Law)
{
    /// <summary>Multiplies the damage.</summary>
    public double Factor { get; init; } = 1;

    /// <summary>The angle that was found, if it has a physical meaning.</summary>
    public (string Name, double Degrees)? Angle { get; init; }
}
