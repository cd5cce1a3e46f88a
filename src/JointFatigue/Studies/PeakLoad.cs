using JointFatigue.Engine;
using JointFatigue.Engine.Cpu;
using JointFatigue.Model;

namespace JointFatigue.Studies;

/// <summary>The highest loads on a joint at any step of the duty cycle, each at its own time.</summary>
/// <param name="Resultant">Of tension and shear, N. Compression is borne by the sheets.</param>
/// <param name="Tension">N.</param>
/// <param name="Moment">Bending at the interface, N·mm.</param>
internal readonly record struct PeakLoad(double Resultant, double Tension, double Moment)
{
    // Enough to pay for reading a block of loads, and for going through it once.
    private const int JointsAtOnce = 64,
        JointsInProduct = 8;

    public static IEnumerable<PeakLoad> Of(IEnumerable<Joint> joints, Duty duty, int threads, CancellationToken cancellation) =>
        Workers.Map([.. joints.Chunk(JointsAtOnce)], threads, group => OfGroup(group, duty, cancellation)).SelectMany(peaks => peaks);

    private static PeakLoad[] OfGroup(Joint[] joints, Duty duty, CancellationToken cancellation)
    {
        var block = IStressBlock.Open(duty);
        float[][] weights = [.. joints.Chunk(JointsInProduct).Select(some => some.SelectMany(Weights).ToArray())];
        var peaks = new PeakLoad[joints.Length];
        foreach (var loadEvent in duty.Events)
        {
            foreach (var (first, steps) in Duty.Blocks(loadEvent.Loads))
            {
                cancellation.ThrowIfCancellationRequested();
                block.Read(loadEvent.Loads, first, steps);
                for (int j = 0; j < joints.Length; j++)
                {
                    if (j % JointsInProduct == 0)
                        block.Superpose(weights[j / JointsInProduct]);
                    else
                        block.Choose(2 * (j % JointsInProduct));
                    var (tension, resultant) = block.Peaks();
                    block.Choose((2 * (j % JointsInProduct)) + 1);
                    peaks[j] = new(
                        Math.Max(peaks[j].Resultant, resultant),
                        Math.Max(peaks[j].Tension, tension),
                        Math.Max(peaks[j].Moment, block.Peaks().Length)
                    );
                }
            }
        }

        return peaks;
    }

    /// <summary>Of two rings: the force, and the moment.</summary>
    private static float[] Weights(Joint joint) =>
        [
            .. Weights(joint, unit => unit.OnSheet1, f => new(f.Fz, f.Fx, f.Fy)),
            .. Weights(joint, unit => StructuralStress.AtInterface(joint, unit), f => new(0, f.Mx, f.My)),
        ];

    private static float[] Weights(Joint joint, Func<JointForces, Force> force, Func<Force, StressTerms> signal) =>
        new Ring(channel => signal(force(joint.UnitForces[channel])), default).Weights(joint.UnitForces.Count);
}
