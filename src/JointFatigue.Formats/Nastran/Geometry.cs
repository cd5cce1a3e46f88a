namespace JointFatigue.Formats.Nastran;

/// <summary>Three right-handed unit axes, in the basic system.</summary>
internal readonly record struct Axes(Vec3 X, Vec3 Y, Vec3 Z)
{
    public static Axes Basic { get; } = new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));

    public bool IsValid => Math.Abs(X.Cross(Y).Dot(Z) - 1) < 1e-6;

    /// <summary>The same axes renamed, so that what was x is z.</summary>
    public Axes XAsZ => new(Y, Z, X);

    /// <summary>x along the first vector, and y in its plane with the second. Not valid if they are parallel.</summary>
    public static Axes Along(Vec3 x, Vec3 inPlane)
    {
        Vec3 z = x.Unit.Cross(inPlane.Unit);
        return z.Length > 1e-9 ? new(x.Unit, z.Unit.Cross(x.Unit), z.Unit) : default;
    }

    /// <summary>x along the vector, and y towards whichever of these axes is most nearly across it; the first, of equals.</summary>
    public Axes Across(Vec3 x) => Along(x, ((Vec3[])[X, Y, Z]).MinBy(axis => Math.Round(Math.Abs(axis.Dot(x.Unit)), 9)));

    public Vec3 ToBasic(Vec3 local) => (local.X * X) + (local.Y * Y) + (local.Z * Z);

    public Vec3 ToLocal(Vec3 basic) => new(basic.Dot(X), basic.Dot(Y), basic.Dot(Z));
}

/// <summary>A rectangular (R), cylindrical (C) or spherical (S) system. Angles are in degrees.</summary>
internal sealed record CoordinateSystem(char Kind, Vec3 Origin, Axes Axes)
{
    public static CoordinateSystem Basic { get; } = new('R', default, Axes.Basic);

    public Vec3 Point(Vec3 given)
    {
        var ((sin, cos), (sinPhi, cosPhi)) = (double.SinCosPi(given.Y / 180), double.SinCosPi(given.Z / 180));
        return Origin
            + Axes.ToBasic(
                Kind switch
                {
                    'C' => new(given.X * cos, given.X * sin, given.Z),
                    'S' => new(given.X * sin * cosPhi, given.X * sin * sinPhi, given.X * cos),
                    _ => given,
                }
            );
    }

    /// <summary>The directions of its three components at a point.</summary>
    public Axes At(Vec3 point)
    {
        Vec3 local = Axes.ToLocal(point - Origin);
        var ((sinPhi, cosPhi), (sin, cos)) = (
            Math.SinCos(Math.Atan2(local.Y, local.X)),
            Math.SinCos(Math.Atan2(double.Hypot(local.X, local.Y), local.Z))
        );
        Vec3 outward = Axes.ToBasic(new(cosPhi, sinPhi, 0)),
            round = Axes.Z.Cross(outward);
        return Kind switch
        {
            'C' => new(outward, round, Axes.Z),
            'S' => new((sin * outward) + (cos * Axes.Z), (cos * outward) - (sin * Axes.Z), round),
            _ => Axes,
        };
    }
}
