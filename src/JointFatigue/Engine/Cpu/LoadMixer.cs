using System.Collections.Concurrent;
using JointFatigue.Model;
using JointFatigue.Numerics;

namespace JointFatigue.Engine.Cpu;

/// <summary>Turns histories into histories of weighted sums of their channels, which are worked out as they are read.</summary>
internal sealed class LoadMixer
{
    private readonly int sums,
        channels;
    private readonly float[] weights;
    private readonly ConcurrentStack<object> idle = [];

    /// <param name="sums">How many.</param>
    /// <param name="channels">Of the histories that go in.</param>
    /// <param name="weight">Of a sum and a channel.</param>
    public LoadMixer(int sums, int channels, Func<int, int, float> weight)
    {
        (this.sums, this.channels, weights) = (sums, channels, new float[(sums + 2) / 3 * 3 * channels]);
        for (int sum = 0; sum < sums; sum++)
        {
            for (int channel = 0; channel < channels; channel++)
                weights[LoadBlock<PortableLanes>.PlaceOfWeight(sum, channel, channels)] = weight(sum, channel);
        }
    }

    public LoadHistory Of(LoadHistory source) =>
        CpuEngine.Best switch
        {
            InstructionSet.Avx512 => new Mixed<Avx512Lanes>(this, source),
            InstructionSet.Avx2 => new Mixed<Avx2Lanes>(this, source),
            _ => new Mixed<PortableLanes>(this, source),
        };

    private sealed class Mixed<T>(LoadMixer mixer, LoadHistory source) : LoadHistory
        where T : unmanaged, ILanes<T>
    {
        public override int Channels => mixer.sums;

        public override long Steps => source.Steps;

        public override unsafe void Read(long firstStep, int steps, Span<float> destination, int stride)
        {
            int triples = (Channels + 2) / 3;
            var room = mixer.idle.TryPop(out object? kept) ? (Room)kept : new(new(), new(3 * triples * LoadBlock<T>.Stride));
            room.Block.Read(source, firstStep, steps);
            fixed (float* weights = mixer.weights)
                room.Block.Superpose(weights, 3 * mixer.channels, triples, .., room.Sums.Start);
            for (int sum = 0; sum < Channels; sum++)
                room.Sums.Span.Slice(sum * LoadBlock<T>.Stride, steps).CopyTo(destination[(sum * stride)..]);
            mixer.idle.Push(room);
        }

        private sealed record Room(LoadBlock<T> Block, AlignedBuffer Sums);
    }
}
