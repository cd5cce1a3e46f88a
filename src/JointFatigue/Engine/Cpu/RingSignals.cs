using JointFatigue.Counting;
using JointFatigue.Model;
using JointFatigue.Numerics;

namespace JointFatigue.Engine.Cpu;

/// <summary>
/// One ring's three stress signals over a block. They stay in the first-level cache, and the stress at an angle exists only in registers.
/// </summary>
internal sealed unsafe class RingSignals<T>
    where T : unmanaged, ILanes<T>
{
    private const int Stride = LoadBlock<T>.Stride;

    private readonly AlignedBuffer mixed = new(3 * Stride);
    private float* opening,
        cosine,
        sine;
    private int steps;

    /// <summary>A term that is one signal as it stands is not copied, so the signals must last.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Mix(RingRecipe recipe, float* signals, int paddedSteps)
    {
        steps = paddedSteps;
        cosine = Mixed(recipe.Cosine, signals, mixed.Start + Stride);
        sine = Mixed(recipe.Sine, signals, mixed.Start + (2 * Stride));
        float* open = opening = mixed.Start;
        bool single = recipe.Axial.Length == 1;
        float* axial = single ? signals + (recipe.Axial[0].Row * Stride) : Mixed(recipe.Axial, signals, open);
        T weight = T.Broadcast(single ? recipe.Axial[0].Weight : 1),
            perRelief = T.Broadcast(recipe.PerRelief);
        for (nint step = 0; step < paddedSteps; step += T.Count)
            T.Store(StructuralStress.Opening(weight * T.Load(axial + step), perRelief), open + step);
    }

    [MethodImpl(AggressiveOptimization)]
    public float FirstStress((float Sin, float Cos) direction)
    {
        T stress = Stress(0, T.Broadcast(direction.Cos), T.Broadcast(direction.Sin));
        return *(float*)&stress;
    }

    /// <summary>
    /// Continues two angles' series through this block, and returns how many turning points each wrote.
    /// Two at once share the loads of the signals, and give the processor independent work.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public (int First, int Second) PackTurningPoints(ref Series first, ref Series second, float* firstPoints, float* secondPoints)
    {
        T cos1 = T.Broadcast(first.Direction.Cos),
            sin1 = T.Broadcast(first.Direction.Sin),
            before1 = LastSamples(first);
        T cos2 = T.Broadcast(second.Direction.Cos),
            sin2 = T.Broadcast(second.Direction.Sin),
            before2 = LastSamples(second);
        float* next1 = firstPoints,
            next2 = secondPoints,
            a = opening,
            b = cosine,
            c = sine;

        // Stress is worked out a vector ahead of its use; the last comes from beyond the block and is dropped.
        var (rose1, rose2) = (Rose(first), Rose(second));
        T stress1 = Stress(0, cos1, sin1),
            stress2 = Stress(0, cos2, sin2);
        for (nint step = T.Count, end = steps; step <= end; step += T.Count)
        {
            T open = T.Load(a + step),
                x = T.Load(b + step),
                y = T.Load(c + step);
            next1 += T.PackTurns(ref before1, ref rose1, stress1, next1);
            next2 += T.PackTurns(ref before2, ref rose2, stress2, next2);
            stress1 = StructuralStress.AtAngle(open, x, y, cos1, sin1);
            stress2 = StructuralStress.AtAngle(open, x, y, cos2, sin2);
        }

        KeepLastSamples(Stress(steps - T.Count, cos1, sin1), ref first);
        KeepLastSamples(Stress(steps - T.Count, cos2, sin2), ref second);
        return ((int)(next1 - firstPoints), (int)(next2 - secondPoints));
    }

    /// <summary>The same for the odd one out.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public int PackTurningPoints(ref Series series, float* points)
    {
        T cos = T.Broadcast(series.Direction.Cos),
            sin = T.Broadcast(series.Direction.Sin),
            before = LastSamples(series),
            stress = Stress(0, cos, sin);
        uint rose = Rose(series);
        float* next = points;
        for (nint step = T.Count, end = steps; step <= end; step += T.Count)
        {
            next += T.PackTurns(ref before, ref rose, stress, next);
            stress = Stress(step, cos, sin);
        }

        KeepLastSamples(Stress(steps - T.Count, cos, sin), ref series);
        return (int)(next - points);
    }

    [MethodImpl(AggressiveOptimization)]
    public void WriteStress((float Sin, float Cos) direction, Span<float> stress)
    {
        T cos = T.Broadcast(direction.Cos),
            sin = T.Broadcast(direction.Sin);
        fixed (float* output = stress[..steps])
        {
            for (int step = 0; step < steps; step += T.Count)
                T.Store(Stress(step, cos, sin), output + step);
        }
    }

    /// <summary>The largest opening, and the largest length of all three signals together.</summary>
    [MethodImpl(AggressiveOptimization)]
    public (float Opening, float Length) Peaks()
    {
        T highest = T.Zero,
            longest = T.Zero;
        for (int step = 0; step < steps; step += T.Count)
        {
            T open = T.Load(opening + step),
                x = T.Load(cosine + step),
                y = T.Load(sine + step);
            highest = T.Max(highest, open);
            longest = T.Max(longest, T.MultiplyAdd(open, open, T.MultiplyAdd(x, x, y * y)));
        }

        return (T.Largest(highest), MathF.Sqrt(T.Largest(longest)));
    }

    [MethodImpl(AggressiveInlining)]
    private static T LastSamples(in Series series) => T.Before(series.BeforeLast, series.Last);

    [MethodImpl(AggressiveInlining)]
    private static uint Rose(in Series series) => series.Last >= series.BeforeLast ? 1u : 0;

    [MethodImpl(AggressiveInlining)]
    private static void KeepLastSamples(T samples, ref Series series) =>
        (series.BeforeLast, series.Last) = (((float*)&samples)[T.Count - 2], ((float*)&samples)[T.Count - 1]);

    [MethodImpl(AggressiveInlining)]
    private T Stress(nint step, T cos, T sin) =>
        StructuralStress.AtAngle(T.Load(opening + step), T.Load(cosine + step), T.Load(sine + step), cos, sin);

    [MethodImpl(AggressiveOptimization)]
    private float* Mixed(Share[] shares, float* signals, float* into)
    {
        if (shares is [{ Weight: 1 } only])
            return signals + (only.Row * Stride);
        new Span<float>(into, steps).Clear();
        foreach (var (row, share) in shares)
        {
            T weight = T.Broadcast(share);
            for (float* from = signals + (row * Stride), to = into, end = into + steps; to < end; from += T.Count, to += T.Count)
                T.Store(T.MultiplyAdd(weight, T.Load(from), T.Load(to)), to);
        }

        return into;
    }
}
