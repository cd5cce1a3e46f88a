using System.Buffers;
using JointFatigue.Model;

namespace JointFatigue.Engine.Screening;

/// <summary>
/// Splits smooth channels into straight lines between every few steps, and a rest. The lines have the cycles of the short history of
/// their ends, which are every h-th step of each block and its last.
/// </summary>
internal static class Thinning
{
    private const int Block = Duty.BlockSteps,
        ChannelsSampled = 32;

    // The sum of the channels' rests, against a typical joint's stress: worth a stage below the first, and another above the second.
    private const double Usable = 3,
        Improvable = 0.4;

    /// <summary>The coarsest that is of use and perhaps the next finer; none for rough loads.</summary>
    public static IEnumerable<LoadSplit> Of(Duty duty, LoadExtremes extremes)
    {
        int[] gaps = [32, 16, 8, 4];
        double[] rests = Rests(duty, gaps),
            sizes = [.. extremes.Sizes];
        int coarsest = Array.FindIndex(rests, rest => rest < Usable);
        return gaps.Skip(coarsest)
            .Take(coarsest < 0 ? 0 : rests[coarsest] > Improvable ? 2 : 1)
            .Select(gap => new LoadSplit(
                new(LoadSplit.With(duty, loads => new Ends(loads, gap)), sizes, new double[sizes.Length]),
                unit => unit,
                new(
                    LoadSplit.With(duty, loads => new Rest(loads, gap)),
                    Array.ConvertAll(sizes, size => 2.01 * size),
                    Array.ConvertAll(sizes, size => NormBound.Rounding(0, 2 * size))
                )
            ));
    }

    /// <summary>Independent channels add up as a root, and the bounds of their rests in full.</summary>
    private static double[] Rests(Duty duty, int[] gaps)
    {
        var shares = new double[gaps.Length];
        int count = 0;
        foreach (var (block, steps) in LoadSplit.Sample(duty))
        {
            for (int c = 0; c < duty.Channels; c += Math.Max(1, duty.Channels / ChannelsSampled), count++)
            {
                float[] values = block[(c * Block)..((c * Block) + steps)];
                double swing = Math.Max((double)values.Max() - values.Min(), 1e-30);
                foreach (var (i, gap) in gaps.Index())
                {
                    float[] rest = [.. values];
                    KeepRest(rest, gap);
                    shares[i] += ((double)rest.Max() - rest.Min()) / swing;
                }
            }
        }

        return Array.ConvertAll(shares, share => 0.8 * Math.Sqrt(duty.Channels) * share / count);
    }

    [MethodImpl(AggressiveOptimization)]
    private static void KeepRest(Span<float> values, int gap)
    {
        for (int first = 0; first < values.Length - 1; first += gap)
        {
            int length = Math.Min(gap, values.Length - 1 - first);
            float start = values[first],
                slope = (values[first + length] - start) / length;
            for (int step = 0; step < length; step++)
                values[first + step] -= start + (slope * step);
        }

        values[^1] = 0;
    }

    private sealed class Rest(LoadHistory source, int gap) : LoadHistory
    {
        public override int Channels => source.Channels;

        public override long Steps => source.Steps;

        public override void Read(long firstStep, int steps, Span<float> destination, int stride)
        {
            if (firstStep % Block != 0 || steps != Math.Min(Block, Steps - firstStep))
                throw new ArgumentException("The lines are drawn block by block, so only whole blocks can be read.", nameof(steps));
            source.Read(firstStep, steps, destination, stride);
            for (int c = 0; c < Channels; c++)
                KeepRest(destination.Slice(c * stride, steps), gap);
        }
    }

    private sealed class Ends(LoadHistory source, int gap) : LoadHistory
    {
        public override int Channels => source.Channels;

        public override long Steps => (source.Steps / Block * In(Block)) + In((int)(source.Steps % Block));

        [MethodImpl(AggressiveOptimization)]
        public override void Read(long firstStep, int steps, Span<float> destination, int stride)
        {
            float[] block = ArrayPool<float>.Shared.Rent(Channels * Block);
            for (int done = 0, count; done < steps; done += count)
            {
                var (index, first) = Math.DivRem(firstStep + done, In(Block));
                int length = (int)Math.Min(Block, source.Steps - (index * Block));
                count = Math.Min(steps - done, In(length) - (int)first);
                source.Read(index * Block, length, block, Block);
                for (int c = 0; c < Channels; c++)
                {
                    for (int i = 0; i < count; i++)
                        destination[(c * stride) + done + i] = block[(c * Block) + Math.Min(((int)first + i) * gap, length - 1)];
                }
            }

            ArrayPool<float>.Shared.Return(block);
        }

        /// <summary>The ends in a block of so many steps. The last may repeat the one before it.</summary>
        private int In(int steps) => steps == 0 ? 0 : ((steps - 1) / gap) + 2;
    }
}
