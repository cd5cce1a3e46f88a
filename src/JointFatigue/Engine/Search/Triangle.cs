namespace JointFatigue.Engine.Search;

/// <summary>A direction as a weighted mean of three probes. The weights are not negative, and add up to 1.</summary>
internal readonly record struct Triangle(int First, int Second, int Third, double OfFirst, double OfSecond, double OfThird)
{
    // A direction on an edge may come out so far beyond it, which is far less than the rounding that bounds allow for.
    private const double Beyond = 1e-10;

    // Twice the area of a triangle that is too thin to give exact weights.
    private const double Thin = 1e-4;

    /// <summary>The triangle on the edge from one probe to the next whose third corner is this one, if the direction is in it.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool TryOf(
        (double Sin, double Cos)[] probes,
        int first,
        int third,
        (double Sin, double Cos) direction,
        out Triangle found
    )
    {
        int second = first + 1 == probes.Length ? 0 : first + 1;
        var (y0, x0) = probes[third];
        var (y1, x1, y2, x2) = (probes[first].Sin - y0, probes[first].Cos - x0, probes[second].Sin - y0, probes[second].Cos - x0);
        var (y, x) = (direction.Sin - y0, direction.Cos - x0);
        double area = (x1 * y2) - (x2 * y1),
            a = ((x * y2) - (x2 * y)) / area,
            b = ((x1 * y) - (x * y1)) / area;
        found = new(first, second, third, Math.Max(a, 0), Math.Max(b, 0), Math.Max(1 - a - b, 0));
        return Math.Abs(area) > Thin && a >= -Beyond && b >= -Beyond && a + b <= 1 + Beyond;
    }

    [MethodImpl(AggressiveInlining)]
    public double Of(double[] values) => (OfFirst * values[First]) + (OfSecond * values[Second]) + (OfThird * values[Third]);
}
