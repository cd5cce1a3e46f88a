using System.Runtime.InteropServices;
using JointFatigue.Model;

namespace JointFatigue.Formats.Loads;

/// <summary>
/// A job's checked loads in single precision, laid out in the blocks that engines read. A few megabytes stay in memory and the
/// rest goes to a temporary file, so that memory does not grow with the length of the histories.
/// </summary>
internal sealed class LoadSpool(int bytesInMemory = 4 << 20) : IDisposable
{
    private const int Block = LoadHistory.BlockSteps;

    private readonly Spool bytes = new(bytesInMemory);
    private long used;

    /// <summary>Starts the next history. The one before must be finished.</summary>
    public History Begin(int channels) => new(this, used, channels);

    /// <summary>Sets aside the room of one joint's force history.</summary>
    public StoredForces ForcesOf(long steps)
    {
        var history = new StoredForces(bytes, used, steps);
        used += StoredForces.BytesOf(steps);
        return history;
    }

    public void Dispose() => bytes.Dispose();

    /// <summary>One event's loads: block after block, and within a block channel after channel.</summary>
    internal sealed class History(LoadSpool spool, long start, int channels) : LoadHistory
    {
        private long length;

        public override int Channels => channels;

        public override long Steps => length;

        public void Write(int channel, long firstStep, ReadOnlySpan<float> values)
        {
            for (int done = 0, run; done < values.Length; done += run)
            {
                run = Run(firstStep + done, values.Length - done);
                spool.bytes.Write(Offset(channel, firstStep + done), MemoryMarshal.AsBytes(values.Slice(done, run)));
            }
        }

        public LoadHistory Finish(long steps)
        {
            length = steps;
            spool.used = Offset(0, (steps + Block - 1) / Block * Block);
            return this;
        }

        public override void Read(long firstStep, int steps, Span<float> destination, int stride)
        {
            if (firstStep % Block == 0 && steps == Block && stride == Block)
            {
                spool.bytes.Read(Offset(0, firstStep), MemoryMarshal.AsBytes(destination[..(channels * Block)]));
                return;
            }

            for (int done = 0, run; done < steps; done += run)
            {
                run = Run(firstStep + done, steps - done);
                for (int channel = 0; channel < channels; channel++)
                    spool.bytes.Read(
                        Offset(channel, firstStep + done),
                        MemoryMarshal.AsBytes(destination.Slice((channel * stride) + done, run))
                    );
            }
        }

        private static int Run(long step, int wanted) => (int)Math.Min(wanted, Block - (step % Block));

        private long Offset(int channel, long step) =>
            start + (sizeof(float) * ((((step / Block * channels) + channel) * Block) + (step % Block)));
    }
}
