namespace JointFatigue.Formats;

/// <summary>A vector in double precision; the framework's own is single.</summary>
internal readonly record struct Vec3(double X, double Y, double Z)
{
    public static IEnumerable<Vec3> UnitAxes => [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    public double Length => Math.Sqrt(Dot(this));

    public Vec3 Unit => 1 / Length * this;

    public double this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vec3 operator *(double factor, Vec3 a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    public double Dot(Vec3 b) => (X * b.X) + (Y * b.Y) + (Z * b.Z);

    public Vec3 Cross(Vec3 b) => new((Y * b.Z) - (Z * b.Y), (Z * b.X) - (X * b.Z), (X * b.Y) - (Y * b.X));
}
