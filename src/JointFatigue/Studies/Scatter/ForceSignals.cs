using JointFatigue.Engine;
using JointFatigue.Model;

namespace JointFatigue.Studies.Scatter;

/// <summary>
/// Whatever its sizes and its common load, a joint's stress is a mix of the ten forces on its sheets. Rings that say so share one
/// superposition, and their cost no longer grows with the channels.
/// </summary>
internal static class ForceSignals
{
    // With fewer, mixing the forces costs as much as superposing the stress.
    private const int FewestChannels = 6;

    private static readonly JointForces[] Basis = ForceHistories.OwnCases;

    private static readonly ConditionalWeakTable<IReadOnlyList<JointForces>, SignalSet> Sets = [];

    /// <summary>
    /// A joint's rings under a multiple of the loads, as mixes if they are of Rupp's method and take no other joint's force.
    /// </summary>
    public static Ring[] Shared(Ring[] rings, Joint joint, AnalysisSettings settings, double loadScale)
    {
        if (joint.UnitForces.Count < FewestChannels || rings.Any(ring => ring.Method is not Rupp || ring.StackSum || ring.Own is not null))
            return rings;
        var set = Sets.GetValue(joint.UnitForces, forces => new(Basis.Length, (channel, weights) => Write(forces[channel], weights)));
        var perForce = JointRings.Of(joint with { UnitForces = Basis }, settings);
        return [.. rings.Zip(perForce, (ring, unit) => ring with { Shared = new(set, Terms(unit)) })];

        StressTerms[] Terms(Ring unit) => [.. Enumerable.Range(0, Basis.Length).Select(force => loadScale * unit.UnitStress(force))];
    }

    private static void Write(JointForces forces, Span<double> weights)
    {
        (weights[0], weights[1], weights[2], weights[3], weights[4]) = forces.OnSheet1;
        (weights[5], weights[6], weights[7], weights[8], weights[9]) = forces.OnSheet2;
    }
}
