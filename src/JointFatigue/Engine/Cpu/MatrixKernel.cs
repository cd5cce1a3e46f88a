using JointFatigue.Numerics;

namespace JointFatigue.Engine.Cpu;

/// <summary>Where the runs of values that a <see cref="MatrixKernel{T}"/> sums are found.</summary>
internal unsafe interface IRuns
{
    /// <summary>The start of the next one.</summary>
    float* Next();
}

/// <summary>
/// The inner loop of every matrix product on the CPU: three weighted sums of runs that are four vectors long.
/// That keeps twelve sums in flight, and still fits AVX2's registers.
/// </summary>
internal static unsafe class MatrixKernel<T>
    where T : unmanaged, ILanes<T>
{
    public const int Sums = 3;

    /// <summary>The values in a run.</summary>
    public static int Run
    {
        [MethodImpl(AggressiveInlining)]
        get => 4 * T.Count;
    }

    /// <summary>Terms are added in their order, so a sum that is continued has the bits of one that was done at once.</summary>
    /// <param name="runs">The values.</param>
    /// <param name="count">How many runs.</param>
    /// <param name="weights">Three for each run.</param>
    /// <param name="weightStride">From one run's weights to the next's.</param>
    /// <param name="sums">Takes three runs.</param>
    /// <param name="sumStride">From one of those to the next.</param>
    /// <param name="continues">Whether they are added to.</param>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Multiply<TRuns>(
        TRuns runs,
        int count,
        float* weights,
        nint weightStride,
        float* sums,
        nint sumStride,
        bool continues
    )
        where TRuns : struct, IRuns
    {
        var (a0, a1, a2, a3) = (T.Zero, T.Zero, T.Zero, T.Zero);
        var (b0, b1, b2, b3) = (T.Zero, T.Zero, T.Zero, T.Zero);
        var (c0, c1, c2, c3) = (T.Zero, T.Zero, T.Zero, T.Zero);
        float* second = sums + sumStride,
            third = second + sumStride;
        if (continues)
        {
            (a0, a1, a2, a3) = (At(sums, 0), At(sums, 1), At(sums, 2), At(sums, 3));
            (b0, b1, b2, b3) = (At(second, 0), At(second, 1), At(second, 2), At(second, 3));
            (c0, c1, c2, c3) = (At(third, 0), At(third, 1), At(third, 2), At(third, 3));
        }

        for (; count > 0; count--, weights += weightStride)
        {
            float* run = runs.Next();
            T a = T.Broadcast(weights[0]),
                b = T.Broadcast(weights[1]),
                c = T.Broadcast(weights[2]),
                x = At(run, 0);
            (a0, b0, c0) = (T.MultiplyAdd(a, x, a0), T.MultiplyAdd(b, x, b0), T.MultiplyAdd(c, x, c0));
            x = At(run, 1);
            (a1, b1, c1) = (T.MultiplyAdd(a, x, a1), T.MultiplyAdd(b, x, b1), T.MultiplyAdd(c, x, c1));
            x = At(run, 2);
            (a2, b2, c2) = (T.MultiplyAdd(a, x, a2), T.MultiplyAdd(b, x, b2), T.MultiplyAdd(c, x, c2));
            x = At(run, 3);
            (a3, b3, c3) = (T.MultiplyAdd(a, x, a3), T.MultiplyAdd(b, x, b3), T.MultiplyAdd(c, x, c3));
        }

        Store(a0, a1, a2, a3, sums);
        Store(b0, b1, b2, b3, second);
        Store(c0, c1, c2, c3, third);
    }

    [MethodImpl(AggressiveInlining)]
    public static void Copy(float* run, float* to) => Store(At(run, 0), At(run, 1), At(run, 2), At(run, 3), to);

    [MethodImpl(AggressiveInlining)]
    private static T At(float* run, int vector) => T.Load(run + (vector * T.Count));

    [MethodImpl(AggressiveInlining)]
    private static void Store(T first, T second, T third, T fourth, float* to)
    {
        T.Store(first, to);
        T.Store(second, to + T.Count);
        T.Store(third, to + (2 * T.Count));
        T.Store(fourth, to + (3 * T.Count));
    }
}
