namespace JointFatigue.Model;

/// <summary>A spot weld or rivet between two sheets. A three-sheet stack is two joints that name each other.</summary>
/// <param name="Name">Identifies the joint in results; unique within an assessment.</param>
/// <param name="Diameter">Nugget or rivet diameter, mm.</param>
/// <param name="Sheet1">The sheet that the joint's z axis points away from.</param>
/// <param name="Sheet2">The sheet that the joint's z axis points towards.</param>
/// <param name="UnitForces">The forces for a unit value of each load channel, in channel order.</param>
public sealed record Joint(string Name, double Diameter, Sheet Sheet1, Sheet Sheet2, IReadOnlyList<JointForces> UnitForces)
{
    /// <summary>Weld unless set. The equations are the same; a rivet is warned about when it is given a weld's curve.</summary>
    public JointKind Kind { get; init; }

    /// <summary>The distance to the next rivet, mm, in place of the one among its method's constants.</summary>
    public double? Spacing { get; init; }

    /// <summary>In place of its materials' <see cref="SheetStrength.PorosityFactor"/>.</summary>
    public double? PorosityFactor { get; init; }

    /// <summary>In place of its materials' <see cref="SheetStrength.Indentation"/>.</summary>
    public double? Indentation { get; init; }

    /// <summary>The other joint that meets this one on sheet 1, which is then also assessed under the sum of their forces.</summary>
    public StackPartner? Stack1 { get; init; }

    /// <summary>Likewise on sheet 2.</summary>
    public StackPartner? Stack2 { get; init; }

    /// <summary>What <see cref="Stack1"/> stands for in one body. Null until that is resolved, and without the partner.</summary>
    internal StackLoad? Load1 { get; init; }

    /// <summary>Likewise for <see cref="Stack2"/>.</summary>
    internal StackLoad? Load2 { get; init; }

    /// <summary>If set, <see cref="UnitForces"/> goes on past the duty's channels to these, which are its force histories.</summary>
    internal OwnLoads? Own { get; init; }

    internal StackPartner? PartnerOn(Site site) =>
        site == Site.Sheet1 ? Stack1
        : site == Site.Sheet2 ? Stack2
        : null;

    internal StackLoad? LoadOn(Site site) =>
        site == Site.Sheet1 ? Load1
        : site == Site.Sheet2 ? Load2
        : null;

    internal Sheet? SheetAt(Site site) =>
        site == Site.Sheet1 ? Sheet1
        : site == Site.Sheet2 ? Sheet2
        : null;
}

/// <summary>
/// The joint on the other face of a shared sheet. It must name this joint back, and give the sheet the same thickness.
/// Their z axes are opposed if both call that sheet by the same number. A partner that is not among the joints of a study adds nothing.
/// </summary>
/// <param name="Joint">Its name.</param>
/// <param name="AngleDegrees">From this joint's x axis to its x axis, about this joint's z.</param>
public sealed record StackPartner(string Joint, double AngleDegrees = 0);

/// <summary>What a partner applies on the sheet that it shares with a joint, in that joint's frame.</summary>
/// <param name="Partner">Its name.</param>
/// <param name="Turn">From its own forces.</param>
/// <param name="UnitForce">For a unit value of a channel.</param>
internal sealed record StackLoad(string Partner, Func<JointForces, Force> Turn, Func<int, Force> UnitForce);

/// <summary>One of the two sheets of a joint.</summary>
/// <param name="Thickness">In mm.</param>
/// <param name="Material">Its stress factors and curves.</param>
public readonly record struct Sheet(double Thickness, Material Material)
{
    /// <summary>The panel that it belongs to, for results to name; null if that is not known.</summary>
    public string? Part { get; init; }
}

/// <summary>How the sheets are joined.</summary>
public enum JointKind
{
    /// <summary>A resistance spot weld.</summary>
    Weld,

    /// <summary>A self-piercing rivet.</summary>
    Rivet,
}

/// <summary>Where a joint can crack.</summary>
public enum Site
{
    /// <summary>Through sheet 1, at the edge of the nugget.</summary>
    Sheet1,

    /// <summary>Through sheet 2, at the edge of the nugget.</summary>
    Sheet2,

    /// <summary>Through the nugget, between the sheets.</summary>
    Nugget,
}
