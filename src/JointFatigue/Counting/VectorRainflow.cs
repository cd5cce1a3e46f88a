using System.Numerics;
using JointFatigue.Model;
using JointFatigue.Numerics;

namespace JointFatigue.Counting;

/// <summary>Rainflow counting with vectors along time, and no branch that depends on the data.</summary>
/// <remarks>
/// Every comparison lets the later of two equal values be the higher, as if the signal drifted upwards by an infinitesimal
/// amount. The signal then has no ties, so peaks and valleys alternate strictly and constant-amplitude loading collapses
/// in one sweep. The price is that a plateau on a falling flank becomes a cycle of no range, which does no damage.
/// All buffers need <see cref="AlignedBuffer.Slack"/>.
/// </remarks>
internal static unsafe class VectorRainflow<T>
    where T : unmanaged, ILanes<T>
{
    // Few enough terms for each lane's single-precision sum to stay within 4e-6.
    private const int VectorsPerSum = 64;

    private static uint AllLanes
    {
        [MethodImpl(AggressiveInlining)]
        get => (1u << T.Count) - 1;
    }

    /// <summary>
    /// Removes every pair whose range is less than both its neighbours'. Such pairs never overlap, and each is a closed
    /// cycle whatever comes before or after these points. Returns how many points were kept.
    /// </summary>
    /// <param name="points">Alternating turning points; the survivors move to the front.</param>
    /// <param name="count">How many; at least 2.</param>
    /// <param name="startsOnPeak">1 if the first is a peak, 0 if it is a valley.</param>
    /// <param name="cycles">Takes each cycle's two ends; moved past what was written.</param>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static int Sweep(float* points, int count, int startsOnPeak, ref float* cycles)
    {
        uint valleys = (0x55555555u << startsOnPeak) & AllLanes;
        uint grewBefore = 1,
            closedBefore = 0;
        float* keep = points,
            close = cycles;

        // The last two points start no range that has another after it, so the bits of the last two vectors are cut short.
        int left = count - 2;
        for (; left >= T.Count; left -= T.Count, points += T.Count)
            SweepVector(points, valleys, uint.MaxValue, ref grewBefore, ref closedBefore, ref keep, ref close);
        SweepVector(points, valleys, (1u << left) - 1, ref grewBefore, ref closedBefore, ref keep, ref close);
        SweepVector(points + T.Count, valleys, 0, ref grewBefore, ref closedBefore, ref keep, ref close);

        count -= (int)((nuint)((byte*)close - (byte*)cycles) / sizeof(float));
        cycles = close;
        return count;
    }

    /// <summary>The first place of the highest value among points that have room for a vector after them.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int IndexOf(ReadOnlySpan<float> all, float highest)
    {
        fixed (float* points = all)
        {
            for (int first = 0; first < all.Length; first += T.Count)
            {
                if (T.AtLeast(T.Load(points + first), T.Broadcast(highest)) is not 0 and var found)
                    return first + BitOperations.TrailingZeroCount(found);
            }
        }

        return 0;
    }

    /// <summary>Miner's sum over cycles stored as pairs of ends, which it overwrites.</summary>
    /// <remarks>Three short loops, because in one long one the processor waits on each cycle's chain of dependent operations.</remarks>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static double Damage(float* cycles, float* end, in CycleDamage<T> law)
    {
        // The last vector is filled up with cycles of no range.
        T.Store(T.Zero, end);
        T.Store(T.Zero, end + T.Count);
        double total = 0;
        while (cycles < end)
        {
            float* stop = cycles + Math.Min(end - cycles, 2 * T.Count * VectorsPerSum);
            float* first = cycles,
                last = cycles;
            for (; cycles < stop; cycles += 2 * T.Count, last += T.Count)
            {
                T low = T.Load(cycles),
                    high = T.Load(cycles + T.Count);
                T.Store(law.Equivalent(T.Firsts(low, high), T.Seconds(low, high)), last);
            }

            for (float* p = first; p < last; p += T.Count)
                T.Store(MeanStress<T>.Log2(T.Load(p)), p);
            T sum = T.Zero;
            for (float* p = first; p < last; p += T.Count)
                sum += law.OnCurve(T.Load(p));
            total += T.Sum(sum);
        }

        return total;
    }

    [MethodImpl(AggressiveInlining)]
    private static void SweepVector(
        float* points,
        uint valleys,
        uint valid,
        ref uint grewBefore,
        ref uint closedBefore,
        ref float* keep,
        ref float* close
    )
    {
        // A range is followed by a larger one where the next peak is higher, or the next valley lower.
        T x = T.Load(points);
        uint grows = (T.AtLeast(T.Load(points + 2), x) ^ valleys) & valid;
        uint starts = grows & ~((grows * 2) + grewBefore);
        uint ends = (starts * 3) + closedBefore;
        grewBefore = grows >> (T.Count - 1);
        closedBefore = ends >> T.Count;
        uint closed = ends & AllLanes;
        T.Split(x, closed, close, keep);
        nuint removed = (uint)BitOperations.PopCount(closed);
        close += removed;
        keep += (nuint)T.Count - removed;
    }
}
