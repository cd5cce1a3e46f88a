namespace JointFatigue.Engine.Search;

/// <summary>The directions of a duty's angles and of those half way between them.</summary>
internal sealed class Compass(int angles)
{
    public int Angles => angles;

    /// <summary>Angle i is at 2i, with the bits that a count of all angles uses.</summary>
    public (double Sin, double Cos)[] Halves { get; } =
        [.. Enumerable.Range(0, 2 * angles).Select(half => Model.StructuralStress.Direction(half, 2 * angles))];

    /// <summary>How far from the centre the lines of two sides of the angles' polygon meet, if they are so many sides apart.</summary>
    public double Reach(int sides) => Halves[1].Cos / Halves[sides].Cos;
}

/// <summary>
/// A guess of a ring's stress level at any direction and distance from the centre. It only steers the search, and proves nothing.
/// The level's square is taken to be quadratic in the distance, as it is for the variance of Gaussian loads.
/// </summary>
internal readonly struct Polar
{
    private const int Spokes = 8;

    private readonly double centre,
        even,
        cos1,
        sin1,
        cos2,
        sin2,
        cos3,
        sin3;

    /// <param name="squares">Of the level at each of <see cref="Directions"/>.</param>
    public Polar(ReadOnlySpan<double> squares)
    {
        centre = squares[Spokes];
        for (int i = 0; i < Spokes; i++)
        {
            double part = 2 * squares[i] / Spokes;
            var (once, twice, thrice) = (Directions[i], Directions[2 * i % Spokes], Directions[3 * i % Spokes]);
            even += part / 2;
            (cos1, sin1) = (cos1 + (part * once.Cos), sin1 + (part * once.Sin));
            (cos2, sin2) = (cos2 + (part * twice.Cos), sin2 + (part * twice.Sin));
            (cos3, sin3) = (cos3 + (part * thrice.Cos), sin3 + (part * thrice.Sin));
        }
    }

    /// <summary>Eight round the ring, and its centre.</summary>
    public static (double Sin, double Cos)[] Directions { get; } =
        [.. Enumerable.Range(0, Spokes).Select(i => Model.StructuralStress.Direction(i, Spokes)), (0, 0)];

    [MethodImpl(AggressiveInlining)]
    public double Square((double Sin, double Cos) direction, double distance)
    {
        var (sin, cos) = direction;
        double odd = (cos * (cos1 + (cos3 * ((4 * cos * cos) - 3)))) + (sin * (sin1 + (sin3 * (3 - (4 * sin * sin)))));
        double grows = even + (cos2 * ((cos * cos) - (sin * sin))) + (sin2 * 2 * sin * cos) - centre;
        return centre + (distance * (odd + (distance * (grows > 0 ? grows : 0))));
    }
}
