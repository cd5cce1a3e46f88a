using JointFatigue.Model;

namespace JointFatigue.Methods;

/// <summary>The equivalent stress intensity of Swellam and Lawrence (1991), as given by Lee, Han and Kim, eq. 1–6.</summary>
[Method("swellam")]
internal sealed record Swellam : LifeMethod
{
    private readonly double beta,
        power,
        eccentricity,
        loadRatio;
    private readonly SnCurve curve;

    public Swellam(IConstants given)
    {
        beta = given.Number("beta", Allowed.Between(0, 100), 2);
        power = given.Number("power", Allowed.Between(2, 4), 2);
        eccentricity = given.Number("eccentricity", Allowed.Between(0, 1e3, " mm"), 0);
        (curve, loadRatio) = (given.Table("curve").Curve(), given.LoadRatio());
    }

    public override string Unit => "MPa√m";

    public override FailureMode[] Modes(Side side)
    {
        double r = side.Joint.Diameter / 2,
            force = Numerics.Constants.RootMetresPerRootMillimetre / (2 * r * Math.Sqrt(Math.PI * r));
        double moment = 3 * force / r;
        var law = side.Law(curve, loadRatio);
        return
        [
            new(f => new((force + (moment * eccentricity)) * f.Fz, -moment * f.My, moment * f.Mx), law)
            {
                Mixed = (
                    f => new(0, -force * f.Fx, -force * f.Fy),
                    round => new(Weights(ModeMix.Strongest(round, Weights, -Math.PI / 2, Math.PI / 2)), law)
                ),
            },
        ];
    }

    public override IEnumerable<string> Doubts(Side side, LoadMix mix) =>
        side.Joint.Kind == JointKind.Rivet
            ? ["Lee, Han and Kim found that the equivalent stress intensity does not collapse rivet tests"]
            : [];

    /// <summary>By Hölder's inequality, (K_Iⁿ + β K_IIⁿ)^(1/n) is the largest a K_I + b K_II over these weights.</summary>
    private (double, double) Weights(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        double dual = 2 * (power - 1) / power;
        return (Math.Pow(Math.Abs(cos), dual), Math.CopySign(Math.Pow(Math.Abs(sin), dual), sin) * Math.Pow(beta, 1 / power));
    }
}
