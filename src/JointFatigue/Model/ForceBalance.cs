using System.Buffers;
using System.Numerics;

namespace JointFatigue.Model;

/// <summary>Checks that the forces on a joint's two sheets hold the connector in equilibrium, which catches most sign and frame mistakes.</summary>
internal static class ForceBalance
{
    /// <summary>The out-of-balance share above which a case is reported.</summary>
    public const double Tolerance = 0.05;

    /// <summary>Whether a history is out of balance by more than the tolerance of its largest force.</summary>
    /// <remarks>It is <see cref="Remainder"/> and <see cref="Size(Joint, JointForces)"/>, squared, for many steps at once.</remarks>
    [MethodImpl(AggressiveOptimization)]
    public static bool Fails(Joint joint, LoadHistory history, CancellationToken cancellation)
    {
        const int Block = LoadHistory.BlockSteps;
        float[] block = ArrayPool<float>.Shared.Rent((history.Channels * Block) + Vector<float>.Count);
        var nominal = new Vector<double>((joint.Sheet1.Thickness + joint.Sheet2.Thickness) / 2);
        double perArea = 1 / (joint.Diameter * joint.Diameter);
        Vector<double> remainder = default,
            size = default;
        for (long first = 0; first < history.Steps; first += Block)
        {
            cancellation.ThrowIfCancellationRequested();
            int steps = (int)Math.Min(Block, history.Steps - first);
            history.Read(first, steps, block, Block);
            for (int channel = 0; channel < history.Channels; channel++)
                block.AsSpan((channel * Block) + steps, Math.Min(Vector<double>.Count, Block - steps)).Clear();
            for (int step = 0; step < steps; step += Vector<double>.Count)
            {
                var (a, b) = (new Forces(block, step), new Forces(block, (5 * Block) + step));
                var (mx, my, shearSquared) = (a.Mx + b.Mx, a.My + b.My, (b.Fx * b.Fx) + (b.Fy * b.Fy));
                var fitted = ((mx * b.Fy) - (my * b.Fx)) / Vector.MaxNative(shearSquared, new(1e-200));
                var length = Vector.ClampNative(fitted, nominal * 0.5, nominal * 2);
                var left = new Forces(a.Fx + b.Fx, a.Fy + b.Fy, a.Fz + b.Fz, mx - (length * b.Fy), my + (length * b.Fx));
                remainder = Vector.MaxNative(remainder, left.Squared(perArea));
                size = Vector.MaxNative(size, Vector.MaxNative(a.Squared(perArea), b.Squared(perArea)));
            }
        }

        ArrayPool<float>.Shared.Return(block);
        double largest = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            largest = Math.Max(largest, size[lane]);
        return Vector.GreaterThanAny(remainder, new(Tolerance * Tolerance * largest));
    }

    /// <summary>The size of a case in N, with moments taken over the diameter.</summary>
    public static double Size(Joint joint, JointForces forces) =>
        Math.Max(Size(forces.OnSheet1, joint.Diameter), Size(forces.OnSheet2, joint.Diameter));

    /// <summary>What is left over, in N, when the two sheets' forces and moments are summed.</summary>
    public static double Remainder(Joint joint, JointForces forces)
    {
        var (a, b) = forces;
        var (mx, my) = (a.Mx + b.Mx, a.My + b.My);

        // End moments differ by shear × length. Models rarely put the shells exactly (t1 + t2)/2 apart, so take
        // whichever length between half and twice that fits best.
        double nominal = (joint.Sheet1.Thickness + joint.Sheet2.Thickness) / 2;
        double shearSquared = (b.Fx * b.Fx) + (b.Fy * b.Fy);
        double length = shearSquared > 0 ? Math.Clamp(((mx * b.Fy) - (my * b.Fx)) / shearSquared, nominal / 2, nominal * 2) : nominal;
        return Size(new Force(a.Fx + b.Fx, a.Fy + b.Fy, a.Fz + b.Fz, mx - (length * b.Fy), my + (length * b.Fx)), joint.Diameter);
    }

    private static double Size(Force f, double diameter) =>
        Math.Sqrt((f.Fx * f.Fx) + (f.Fy * f.Fy) + (f.Fz * f.Fz) + (((f.Mx * f.Mx) + (f.My * f.My)) / (diameter * diameter)));

    private readonly record struct Forces(Vector<double> Fx, Vector<double> Fy, Vector<double> Fz, Vector<double> Mx, Vector<double> My)
    {
        [MethodImpl(AggressiveInlining)]
        public Forces(float[] block, int at)
            : this(Of(block, at, 0), Of(block, at, 1), Of(block, at, 2), Of(block, at, 3), Of(block, at, 4)) { }

        [MethodImpl(AggressiveInlining)]
        public Vector<double> Squared(double perArea) => (Fx * Fx) + (Fy * Fy) + (Fz * Fz) + (((Mx * Mx) + (My * My)) * perArea);

        [MethodImpl(AggressiveInlining)]
        private static Vector<double> Of(float[] block, int at, int channel) =>
            Vector.WidenLower(new Vector<float>(block, at + (channel * LoadHistory.BlockSteps)));
    }
}
