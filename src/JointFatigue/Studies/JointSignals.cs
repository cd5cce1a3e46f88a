using JointFatigue.Engine;
using JointFatigue.Model;

namespace JointFatigue.Studies;

/// <summary>
/// What the rings of Rupp's method have in common within a joint. Both sheets open with the same force, and all planes of the nugget
/// follow from the five forces at the interface. So two sheets are five signals, and with the nugget's 11 planes nine, in place of 39.
/// </summary>
internal sealed class JointSignals
{
    // The first five are the components at the interface, whose fz is sheet 1's. Each sheet's cosine and sine terms follow.
    private const int Fz1 = 2,
        Fz2 = 5,
        FirstOfSheets = 6,
        Count = 10;

    private readonly Joint joint;
    private readonly SignalSet set;
    private Func<Force, StressTerms>? inSheet1,
        inSheet2;

    public JointSignals(Joint joint) => (this.joint, set) = (joint, new(Count, WriteWeights));

    /// <summary>Null for the other methods.</summary>
    public SignalMix? OfSheet(JointSheet sheet, FailureMode mode)
    {
        if (sheet.Own.Material.Method is not Rupp)
            return null;
        bool first = sheet.Site == Site.Sheet1;
        (first ? ref inSheet1 : ref inSheet2) = mode.Signal;
        var terms = new StressTerms[Count];
        terms[first || IsAxialForceShared() ? Fz1 : Fz2] = new(mode.Signal(new(0, 0, 1, 0, 0)).Axial, 0, 0);
        terms[FirstOfSheets + (first ? 0 : 2)] = new(0, 1, 0);
        terms[FirstOfSheets + (first ? 1 : 3)] = new(0, 0, 1);
        return new(set, terms);
    }

    public SignalMix OfNugget(int planeDegrees)
    {
        var stress = StructuralStress.InNugget(joint.Diameter, planeDegrees);
        var terms = new StressTerms[Count];
        (terms[0], terms[1], terms[2]) = (stress(new(1, 0, 0, 0, 0)), stress(new(0, 1, 0, 0, 0)), stress(new(0, 0, 1, 0, 0)));
        (terms[3], terms[4]) = (stress(new(0, 0, 0, 1, 0)), stress(new(0, 0, 0, 0, 1)));
        return new(set, terms);
    }

    [MethodImpl(AggressiveOptimization)]
    private bool IsAxialForceShared()
    {
        var forces = joint.UnitForces;
        for (int channel = forces.Count - 1; channel >= 0; channel--)
        {
            var (first, second) = forces[channel];
            if (first.Fz != -second.Fz)
                return false;
        }

        return true;
    }

    [MethodImpl(AggressiveOptimization)]
    private void WriteWeights(int channel, Span<double> weights)
    {
        var forces = joint.UnitForces[channel];
        var second = forces.OnSheet2.Mirrored();
        (weights[0], weights[1], weights[2], weights[3], weights[4]) = StructuralStress.AtInterface(joint, forces);
        weights[Fz2] = second.Fz;
        (_, weights[FirstOfSheets], weights[FirstOfSheets + 1]) = inSheet1?.Invoke(forces.OnSheet1) ?? default;
        (_, weights[FirstOfSheets + 2], weights[FirstOfSheets + 3]) = inSheet2?.Invoke(second) ?? default;
    }
}
