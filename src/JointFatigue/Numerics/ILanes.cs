namespace JointFatigue.Numerics;

/// <summary>A vector of single-precision lanes: what one instruction set must supply to the vector CPU path.</summary>
internal unsafe interface ILanes<T> : IReal<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T Load(float* source);

    static abstract void Store(T value, float* destination);

    /// <summary>Bit i is set where a ≥ b in lane i.</summary>
    static abstract uint AtLeast(T a, T b);

    /// <summary>
    /// Stores, side by side, the samples where the signal changes between "at least the one before" and "below it",
    /// from the last of <paramref name="before"/> to the last but one of <paramref name="current"/>. Returns how many.
    /// It writes a whole vector, of which the rest is rubbish.
    /// </summary>
    static abstract uint PackTurns(T before, T current, float* destination);

    /// <summary>Stores the lanes whose bit is set side by side, and the others likewise. It writes a whole vector to each.</summary>
    static abstract void Split(T value, uint bits, float* chosen, float* others);

    /// <summary>The first members of the pairs that fill two vectors, in the same order as <see cref="Seconds"/>.</summary>
    static abstract T Firsts(T low, T high);

    static abstract T Seconds(T low, T high);

    /// <summary>A vector whose last two lanes are these.</summary>
    static abstract T EndingOn(float beforeLast, float last);

    static abstract float Largest(T value);

    /// <summary>Adds the lanes in double precision.</summary>
    static abstract double Sum(T value);
}
