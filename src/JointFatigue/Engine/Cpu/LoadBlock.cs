using JointFatigue.Model;
using JointFatigue.Numerics;

namespace JointFatigue.Engine.Cpu;

/// <summary>
/// A block of loads, laid out for the matrix product: panels of a few steps, each with all its channels side by side.
/// A piece of a panel then stays in the first-level cache while every signal takes its share of it.
/// </summary>
internal sealed unsafe class LoadBlock<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>From one signal to the next. The extra cache line keeps equal steps of different signals out of one cache set.</summary>
    public const int Stride = Duty.BlockSteps + 16;

    // Half of a small first-level cache.
    private const int FloatsInPiece = 4096;

    // One cache line of each of so many channels is open at a time while they are packed.
    private const int ChannelsPackedAtOnce = 16;

    private AlignedBuffer rows = new(0),
        panels = new(0);
    private int channels;

    public int Channels => channels;

    /// <summary>The block's steps, made up to whole panels by holding the last value. A plateau adds no damage.</summary>
    public int PaddedSteps { get; private set; }

    /// <summary>Weights are kept for each three signals in turn, and within those for each channel in turn.</summary>
    public static int PlaceOfWeight(int signal, int channel, int channels) => (3 * ((signal / 3 * channels) + channel)) + (signal % 3);

    [MethodImpl(AggressiveOptimization)]
    public void Read(LoadHistory history, long first, int steps)
    {
        int run = MatrixKernel<T>.Run;
        (channels, PaddedSteps) = (history.Channels, (steps + run - 1) & -run);
        int stride = PaddedSteps + 16;
        if (rows.Length < channels * stride)
            (rows, panels) = (new(channels * stride), new(channels * stride));
        history.Read(first, steps, rows.Span[..(channels * stride)], stride);
        for (int channel = 0; channel < channels && PaddedSteps > steps; channel++)
            rows.Span.Slice((channel * stride) + steps, PaddedSteps - steps).Fill(rows.Span[(channel * stride) + steps - 1]);
        for (int some = 0; some < channels; some += ChannelsPackedAtOnce)
        {
            int count = Math.Min(ChannelsPackedAtOnce, channels - some);
            for (int step = 0; step < PaddedSteps; step += run)
            {
                float* from = rows.Start + (some * stride) + step,
                    to = panels.Start + (step * channels) + (some * run);
                for (int i = 0; i < count; i++, from += stride, to += run)
                    MatrixKernel<T>.Copy(from, to);
            }
        }
    }

    /// <param name="weights">See <see cref="PlaceOfWeight"/>.</param>
    /// <param name="weightStride">From one triple's weights to the next's.</param>
    /// <param name="triples">How many.</param>
    /// <param name="used">The channels outside which all weights are zero; not empty.</param>
    /// <param name="signals">Takes them, <see cref="Stride"/> apart.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Superpose(float* weights, int weightStride, int triples, Range used, float* signals)
    {
        const int Sums = MatrixKernel<T>.Sums;
        var (start, count) = used.GetOffsetAndLength(channels);
        int run = MatrixKernel<T>.Run,
            pieces = ((count * run) + FloatsInPiece - 1) / FloatsInPiece,
            piece = (count + pieces - 1) / pieces;
        for (int step = 0; step < PaddedSteps; step += run)
        {
            for (int first = start; first < start + count; first += piece)
            {
                var runs = new Panel(panels.Start + (step * channels) + (first * run));
                for (int triple = 0; triple < triples; triple++)
                {
                    MatrixKernel<T>.Multiply(
                        runs,
                        Math.Min(piece, start + count - first),
                        weights + (triple * weightStride) + (first * Sums),
                        Sums,
                        signals + (triple * Sums * Stride) + step,
                        Stride,
                        continues: first > start
                    );
                }
            }
        }
    }

    private struct Panel(float* start) : IRuns
    {
        private float* next = start;

        [MethodImpl(AggressiveInlining)]
        public float* Next()
        {
            float* run = next;
            next += MatrixKernel<T>.Run;
            return run;
        }
    }
}
