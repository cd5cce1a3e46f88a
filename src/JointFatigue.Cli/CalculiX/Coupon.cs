using JointFatigue.Formats;

namespace JointFatigue.Cli.CalculiX;

internal enum CouponKind
{
    Lap,
    Peel,
    Cross,
}

/// <summary>How the loaded grip may move. The other is clamped.</summary>
internal enum Grip
{
    /// <summary>Along the load only, as in Woo's models.</summary>
    Guided,

    /// <summary>In any direction, without turning, so that the joint carries the load and nothing else.</summary>
    Floating,

    /// <summary>In every way, so that statics alone gives the joint's forces.</summary>
    Free,
}

/// <summary>A sheet's mid-surface, by the distances along and across it from the joint.</summary>
/// <param name="Along">The edges of its elements.</param>
/// <param name="Across">Likewise.</param>
/// <param name="At">Where such a place is in space.</param>
/// <param name="IsGripped">Whether a distance along it is within a grip.</param>
internal sealed record Strip(double[] Along, double[] Across, Func<double, double, Vec3> At, Func<double, bool> IsGripped);

/// <summary>
/// A coupon with its joint on the z axis, sheet 1 at z = 0 and sheet 2 above it. Sheet 1 is clamped and sheet 2 is loaded. Sizes are in mm.
/// </summary>
internal sealed record Coupon(CouponKind Kind, double Diameter, double T1, double T2)
{
    // Woo's size. A finer mesh would only make the sheet more compliant at the joint.
    private const double ElementSize = 5;
    private const int BendElements = 3;

    public double Width { get; init; } = 40;

    /// <summary>From the joint to a grip; for peel, from the flange to the grip.</summary>
    public double FreeLength { get; init; } = 50;

    /// <summary>From the joint to the free end of a lap or flange.</summary>
    public double Edge { get; init; } = 15;

    /// <summary>For peel: from the joint to the mid-plane of the legs.</summary>
    public double Lever { get; init; } = 15;

    /// <summary>For peel: of the mid-surface.</summary>
    public double BendRadius { get; init; } = 3;

    /// <summary>In degrees, from shear along x to tension along z.</summary>
    public double LoadAngle { get; init; } = Kind == CouponKind.Lap ? 0 : 90;

    public Grip Grip { get; init; } = Kind == CouponKind.Cross ? Grip.Floating : Grip.Guided;

    /// <summary>Young's moduli of the two sheets, MPa.</summary>
    public (double First, double Second) Moduli { get; init; } = (210_000, 210_000);

    public double ConnectorModulus { get; init; } = 210_000;

    /// <summary>Between the mid-planes.</summary>
    public double Gap => (T1 + T2) / 2;

    public Vec3 Load => new(double.CosPi(LoadAngle / 180), 0, double.SinPi(LoadAngle / 180));

    /// <summary>Where the load acts on the grip: where the sheet enters it or, for a cross, at the joint.</summary>
    public Vec3 LoadPoint =>
        Kind switch
        {
            CouponKind.Lap => new(FreeLength, 0, Gap),
            CouponKind.Peel => new(-Lever, 0, Gap + FreeLength),
            _ => new(0, 0, Gap / 2),
        };

    public void RequireRoom()
    {
        double half = (Diameter / 2) + 0.5;
        (bool Fits, string Refusal)[] rules =
        [
            (Width / 2 >= half, "--width must be at least 1 mm more than the diameter"),
            (Kind == CouponKind.Cross || Edge >= half, "--edge must be at least 0.5 mm more than the joint's radius"),
            (Kind == CouponKind.Peel || FreeLength >= half, "--free-length must be at least 0.5 mm more than the joint's radius"),
            (Kind != CouponKind.Cross || FreeLength >= Width / 2, "--free-length of a cross must be at least half its width"),
            (Kind != CouponKind.Peel || Lever - BendRadius >= half, "--lever must leave at least 0.5 mm between the joint and the bend"),
            (Kind != CouponKind.Peel || FreeLength >= BendRadius + 0.5, "--free-length must be at least 0.5 mm more than the bend radius"),
            (
                Kind != CouponKind.Peel || BendRadius > Math.Max(T1, T2) / 2,
                "--bend-radius is that of the mid-surface, so it must be more than half the thickness"
            ),
        ];
        if (Array.Find(rules, rule => !rule.Fits).Refusal is { } refusal)
            throw new BadInputException(refusal);
    }

    public Strip Sheet(bool second)
    {
        double half = Diameter / 2,
            z = second ? Gap : 0,
            sign = second ? 1 : -1;
        double flat = Lever - BendRadius,
            bent = flat + (BendRadius * Math.PI / 2);
        double grip = Kind == CouponKind.Peel ? bent + FreeLength - BendRadius : FreeLength,
            end = grip + ElementSize;
        double[] outwards =
            Kind == CouponKind.Peel
                ? [.. Split(half, flat), .. Split(flat, bent, BendElements), .. Split(bent, grip), grip, end]
                : [.. Split(half, grip), grip, end];
        double[] backwards = Kind == CouponKind.Cross ? outwards : [.. Split(half, Edge), Edge],
            sideways = [.. Split(half, Width / 2), Width / 2];
        return new(
            Joined(backwards, outwards),
            Joined(sideways, sideways),
            Kind switch
            {
                CouponKind.Lap => (s, w) => new(sign * s, w, z),
                CouponKind.Cross => (s, w) => second ? new(s, w, z) : new(w, s, z),
                _ => Folded,
            },
            s => (Kind == CouponKind.Cross ? Math.Abs(s) : s) >= grip
        );

        Vec3 Folded(double s, double w)
        {
            var (sin, cos) = Math.SinCos((Math.Clamp(s, flat, bent) - flat) / BendRadius);
            return new(-Math.Min(s, flat) - (BendRadius * sin), w, z + (sign * ((BendRadius * (1 - cos)) + Math.Max(0, s - bent))));
        }

        static double[] Joined(double[] negative, double[] positive) => [.. negative.Select(s => -s).Order(), .. positive];
    }

    /// <summary>The starts of equal elements between two distances.</summary>
    private static IEnumerable<double> Split(double from, double to, int fewest = 1)
    {
        int count = Math.Max(fewest, (int)Math.Round((to - from) / ElementSize));
        return Enumerable.Range(0, count).Select(i => from + ((to - from) * i / count));
    }
}
