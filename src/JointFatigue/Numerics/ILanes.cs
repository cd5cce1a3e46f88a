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
    /// from the last one before <paramref name="current"/> to its last but one. Returns how many.
    /// It writes a whole vector, of which the rest is rubbish.
    /// </summary>
    /// <param name="before">What this route carries from vector to vector; it starts as <see cref="Before"/>.</param>
    /// <param name="rose">Carried likewise: 1 if the last sample was at least the one before it, else 0.</param>
    /// <param name="current">The next samples.</param>
    /// <param name="destination">Takes the turning points.</param>
    static abstract uint PackTurns(ref T before, ref uint rose, T current, float* destination);

    /// <summary>What <see cref="PackTurns"/> carries after these two samples.</summary>
    static abstract T Before(float beforeLast, float last);

    /// <summary>Stores the lanes whose bit is set side by side, and the others likewise. It writes a whole vector to each.</summary>
    static abstract void Split(T value, uint bits, float* chosen, float* others);

    /// <summary>The first members of the pairs that fill two vectors, in the same order as <see cref="Seconds"/>.</summary>
    static abstract T Firsts(T low, T high);

    static abstract T Seconds(T low, T high);

    static abstract float Largest(T value);

    /// <summary>Adds the lanes in double precision.</summary>
    static abstract double Sum(T value);
}
