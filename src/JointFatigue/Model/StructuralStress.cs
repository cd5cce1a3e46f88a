using JointFatigue.Numerics;

namespace JointFatigue.Model;

/// <summary>
/// Stress round a joint is σ(θ) = max(axial, 0) + cos θ · cosine + sin θ · sine, in MPa.
/// Each term is linear in force, so the terms of unit cases can be superposed before the max is taken.
/// </summary>
/// <param name="Axial">The same at every angle, and left out when it is compressive.</param>
/// <param name="Cosine">At θ = 0, the joint's x axis.</param>
/// <param name="Sine">At θ = 90°, its y axis.</param>
public readonly record struct StressTerms(double Axial, double Cosine, double Sine)
{
    /// <summary>The terms of two forces together.</summary>
    public static StressTerms operator +(StressTerms a, StressTerms b) => new(a.Axial + b.Axial, a.Cosine + b.Cosine, a.Sine + b.Sine);

    /// <summary>The terms of a multiple of the force.</summary>
    public static StressTerms operator *(double scale, StressTerms a) => new(scale * a.Axial, scale * a.Cosine, scale * a.Sine);
}

/// <summary>The structural stresses of Rupp, Störzel and Grubisic (1995), as given by Woo (2022).</summary>
internal static class StructuralStress
{
    /// <summary>The nugget's planes φ, in degrees.</summary>
    public static ReadOnlySpan<int> NuggetPlanes => [-75, -60, -45, -30, -15, 0, 15, 30, 45, 60, 75];

    public static bool ChecksNugget(Joint joint, NuggetRule rule) =>
        !(joint.Sheet1.Material.SkipsNugget && joint.Sheet2.Material.SkipsNugget)
        && rule switch
        {
            NuggetRule.Auto => joint.Diameter < 3.5 * Math.Sqrt(Math.Min(joint.Sheet1.Thickness, joint.Sheet2.Thickness)),
            _ => rule == NuggetRule.Always,
        };

    /// <summary>Woo 2022, eq. 15–18. The force on sheet 2 must be mirrored first.</summary>
    public static Func<Force, StressTerms> InSheet(double d, Sheet sheet)
    {
        var (t, material) = sheet;
        double shear = material.Shear.At(d, t) / (Math.PI * d * t);
        double axial = material.Axial.At(d, t) * 1.744 / (t * t);
        double bending = material.Bending.At(d, t) * 1.872 / (d * t * t);
        return f => new(axial * f.Fz, (-shear * f.Fx) - (bending * f.My), (-shear * f.Fy) + (bending * f.Mx));
    }

    /// <summary>
    /// Woo 2022, eq. 2–4 and 14: σ cos²φ + τ sin 2φ on one plane. τ is the tangential shear stress,
    /// which unlike the sin²/cos² form does not depend on the choice of axes.
    /// </summary>
    public static Func<JointForces, StressTerms> InNugget(Joint joint, double planeDegrees)
    {
        var stress = InNugget(joint.Diameter, planeDegrees);
        return forces => stress(AtInterface(joint, forces));
    }

    /// <summary>The same from the force <see cref="AtInterface"/>.</summary>
    public static Func<Force, StressTerms> InNugget(double d, double planeDegrees)
    {
        double normalShare = Math.Pow(double.CosPi(planeDegrees / 180), 2);
        double axial = normalShare * 4 / (Math.PI * d * d);
        double bending = normalShare * 32 / (Math.PI * d * d * d);
        double shear = double.SinPi(planeDegrees / 90) * 16 / (3 * Math.PI * d * d);
        return f => new(axial * f.Fz, (-bending * f.My) - (shear * f.Fy), (bending * f.Mx) + (shear * f.Fx));
    }

    /// <summary>Sheet 1's forces, with the moments at the interface, which lies t1/2 from one mid-plane and t2/2 from the other.</summary>
    public static Force AtInterface(Joint joint, JointForces forces)
    {
        var (f, mirrored, t1, t2) = (forces.OnSheet1, forces.OnSheet2.Mirrored(), joint.Sheet1.Thickness, joint.Sheet2.Thickness);
        return f with { Mx = ((f.Mx * t2) + (mirrored.Mx * t1)) / (t1 + t2), My = ((f.My * t2) + (mirrored.My * t1)) / (t1 + t2) };
    }

    /// <summary>The axial term as it acts. It applies to the sum over all cases.</summary>
    /// <param name="axial">The linear stress.</param>
    /// <param name="perRelief">1 / <see cref="Material.AxialRelief"/>, or 0.</param>
    [MethodImpl(AggressiveInlining)]
    public static T Opening<T>(T axial, T perRelief)
        where T : unmanaged, IReal<T>
    {
        // Woo 2022, eq. 17: compression closes the joint.
        T open = T.Max(axial, T.Zero),
            half = T.Broadcast(0.5f);

        // The root of σ + σ² / relief = open, in a form that is exactly σ = open without relief.
        return T.AnyPositive(perRelief) ? open / (half + T.Sqrt(T.MultiplyAdd(open, perRelief, half * half))) : open;
    }

    [MethodImpl(AggressiveInlining)]
    public static T AtAngle<T>(T opening, T cosine, T sine, T cos, T sin)
        where T : unmanaged, IReal<T> => T.MultiplyAdd(sine, sin, T.MultiplyAdd(cosine, cos, opening));

    /// <summary>The direction of one of <paramref name="count"/> equal steps round the joint; exact on the axes.</summary>
    public static (double Sin, double Cos) Direction(int angle, int count) => double.SinCosPi(2.0 * angle / count);

    public static double Degrees(int angle, int count) => 360.0 * angle / count;
}
