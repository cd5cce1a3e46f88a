using JointFatigue.Engine;
using JointFatigue.Methods;
using JointFatigue.Model;

namespace JointFatigue.Studies.Comparison;

/// <summary>The median life of one failure mode, at its worst angle.</summary>
/// <param name="Site">Where.</param>
/// <param name="Mode">Empty for a method with a single mode.</param>
/// <param name="Range">Of the method's signal, before any mean-stress correction.</param>
/// <param name="Unit">Of that range.</param>
/// <param name="Cycles">Infinite without damage.</param>
/// <param name="Angle">The kink or load angle, if the method has one.</param>
internal sealed record ModeLife(Site Site, string Mode, double Range, string Unit, double Cycles, (string Name, double Degrees)? Angle);

/// <summary>One joint under one load that swings between two values. It goes through the reference engine, so a job gives the same life.</summary>
/// <param name="Diameter">In mm.</param>
/// <param name="T1">The thickness of sheet 1.</param>
/// <param name="T2">The thickness of sheet 2.</param>
/// <param name="Peak">The force on sheet 1 at the highest load. That on sheet 2 follows from equilibrium.</param>
/// <param name="LoadRatio">The lowest load over the highest.</param>
internal sealed record ConstantAmplitude(double Diameter, double T1, double T2, Force Peak, double LoadRatio)
{
    public JointKind Kind { get; init; }

    public double? Spacing { get; init; }

    public AnalysisSettings Settings { get; init; } = new();

    private Duty Duty => Duty.Of([new("cycle", LoadHistory.FromChannels([1, (float)LoadRatio]))], Settings);

    /// <summary>Rupp's method, and every form of the others that the material has constants for.</summary>
    public static IEnumerable<(string Label, Material Material)> MethodsOf(Material material, JointKind kind) =>
        from method in material.Methods.Prepend(Rupp.Instance)
        where (method.OnlyFor ?? kind) == kind
        from variant in method.Variants
        select (variant.Label, material with { Method = variant.Method });

    /// <summary>The one of <see cref="MethodsOf"/> that has this label.</summary>
    public static Material Method(Material material, string label, JointKind kind) =>
        MethodsOf(material, kind).First(method => method.Label == label).Material;

    public Joint JointOf(Material material)
    {
        var (f, length) = (Peak, (T1 + T2) / 2);
        var opposite = new Force(-f.Fx, -f.Fy, -f.Fz, -f.Mx - (length * f.Fy), -f.My + (length * f.Fx));
        return new("1", Diameter, new(T1, material), new(T2, material), [new(f, opposite)]) { Kind = Kind, Spacing = Spacing };
    }

    /// <summary>Shortest life first.</summary>
    public List<ModeLife> Lives(Material material)
    {
        using var engine = new ReferenceEngine();
        return
        [
            .. from counted in engine.CountBlended(Ring.AllOf(JointOf(material), Settings), Duty, WorkMeter.Silent())
            let ring = counted.Worst.Ring
            orderby counted.Damage.Damage descending
            select new ModeLife(
                ring.Site,
                ring.Mode,
                counted.Damage.Range,
                ring.Method.Unit,
                1 / counted.Damage.Damage,
                counted.Worst.Blend?.Angle
            ),
        ];
    }

    public IEnumerable<string> Doubts(Material material) =>
        ModelWarnings.Doubts(new(JointOf(material), Site.Sheet1, Settings.MeanStress), new([LoadRatio], [1]));
}
