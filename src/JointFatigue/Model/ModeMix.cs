namespace JointFatigue.Model;

/// <summary>
/// How two signals P and Q swing together at one angle, in rainflow norms. What is inferred from these is exact when P and Q are in
/// proportion, as under a single load of one sign.
/// </summary>
/// <param name="First">‖P‖.</param>
/// <param name="Second">‖Q‖.</param>
/// <param name="Sum">‖P + Q‖.</param>
/// <param name="Difference">‖P − Q‖.</param>
/// <param name="Axial">The norm of P's axial term with its compression left in.</param>
internal readonly record struct ModeMix(double First, double Second, double Sum, double Difference, double Axial)
{
    /// <summary>0 for signals in proportion, rising to 1 at a correlation of 0.87. Unrelated signals show some correlation where their cycles join.</summary>
    public double Unrelated => First * Second > 0 ? Math.Sqrt(Math.Clamp(4 * (1 - Math.Pow(Cross / (First * Second), 2)), 0, 1)) : 0;

    private double Cross => ((Sum * Sum) - (Difference * Difference)) / 4;

    /// <summary>
    /// The weights of a signal whose norm is (‖P‖ⁿ + β ‖Q‖ⁿ)^(1/n), as if P and Q were in phase and largest at one place; and the mix at the
    /// place that comes nearest to that.
    /// </summary>
    public static ((double First, double Second) Weights, ModeMix At) InPhase(ModeMix[] round, double power, double beta)
    {
        // Opposite angles have the same norms but for rounding, which must not decide between them: the first is taken.
        double most = round.Max(at => Combined(at.First, at.Second));
        var mix = Array.Find(round, at => Combined(at.First, at.Second) >= (1 - 1e-5) * most);
        double here = Combined(mix.First, mix.Second);
        if (here == 0)
            return ((1, 0), mix);

        // The gradient of that norm gives it in full if the two are in phase. Otherwise it falls short, and is scaled up.
        var (a, b) = (Math.Pow(mix.First / here, power - 1), beta * Math.Pow(mix.Second / here, power - 1));
        double scale = Combined(round.Max(at => at.First), round.Max(at => at.Second)) / mix.Norm(a, b, Math.Abs(mix.Cross));
        return ((scale * a, mix.Cross < 0 ? -scale * b : scale * b), mix);

        double Combined(double first, double second) => Math.Pow(Math.Pow(first, power) + (beta * Math.Pow(second, power)), 1 / power);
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

/// <summary>One signal that a method makes of two, and what its cycles cost. The first weight is never negative.</summary>
internal sealed record Blend((double First, double Second) Weights, DamageLaw Law)
{
    /// <summary>Multiplies the damage.</summary>
    public double Factor { get; init; } = 1;

    /// <summary>The angle that was found, if it has a physical meaning.</summary>
    public (string Name, double Degrees)? Angle { get; init; }
}
