using JointFatigue.Model;

namespace JointFatigue.Methods;

/// <summary>
/// How two signals P and Q swing together at one angle: ‖a P + b Q‖² ≈ a² <paramref name="First"/> + 2 a b <paramref name="Cross"/> +
/// b² <paramref name="Second"/>, in the rainflow norm. That is exact when they are in proportion, as under a single load.
/// </summary>
internal readonly record struct ModeMix(double First, double Cross, double Second)
{
    private const int Scan = 12,
        Refinements = 30;

    /// <summary>From ‖P‖, ‖Q‖ and ‖P + Q‖.</summary>
    public static ModeMix Of(double first, double second, double sum) =>
        new(
            first * first,
            Math.Clamp(((sum * sum) - (first * first) - (second * second)) / 2, -first * second, first * second),
            second * second
        );

    /// <summary>Where a smooth function is highest: a scan, and golden sections round its best point.</summary>
    public static double ArgMax(Func<double, double> merit, double low, double high)
    {
        double step = (high - low) / Scan,
            golden = (Math.Sqrt(5) - 1) / 2;
        double best = Enumerable.Range(0, Scan + 1).Select(i => low + (i * step)).MaxBy(merit);
        var (a, b) = (Math.Max(low, best - step), Math.Min(high, best + step));
        var (x, y) = (b - (golden * (b - a)), a + (golden * (b - a)));
        var (atX, atY) = (merit(x), merit(y));
        for (int i = 0; i < Refinements; i++)
        {
            if (atX > atY)
                (b, y, atY, atX) = (y, x, atX, merit(x = y - (golden * (y - a))));
            else
                (a, x, atX, atY) = (x, y, atY, merit(y = x + (golden * (b - x))));
        }

        return merit(best) >= Math.Max(atX, atY) ? best : (x + y) / 2;
    }

    public double Norm((double First, double Second) weights)
    {
        var (a, b) = weights;
        return Math.Sqrt(Math.Max(0, (a * a * First) + (2 * a * b * Cross) + (b * b * Second)));
    }

    /// <summary>Among weights that depend on one angle, those that give the largest norm at any place round the joint.</summary>
    public static double Strongest(ModeMix[] round, Func<double, (double First, double Second)> weights, double low, double high) =>
        round
            .Select(mix => (mix, Angle: ArgMax(angle => mix.Norm(weights(angle)), low, high)))
            .MaxBy(at => at.mix.Norm(weights(at.Angle)))
            .Angle;
}

/// <summary>The one signal that a method makes of two, and what its cycles cost. The first weight is never negative.</summary>
internal sealed record Blend((double First, double Second) Weights, DamageLaw Law)
{
    /// <summary>Multiplies the damage.</summary>
    public double Factor { get; init; } = 1;

    /// <summary>The angle that was found, if it has a physical meaning.</summary>
    public (string Name, double Degrees)? Angle { get; init; }
}
