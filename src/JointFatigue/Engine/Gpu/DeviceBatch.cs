using ILGPU;
using ILGPU.Runtime;
using JointFatigue.Model;
using JointFatigue.Numerics;

namespace JointFatigue.Engine.Gpu;

/// <summary>The device memory of a batch of rings, and the launches that take it through the duty cycle.</summary>
internal sealed class DeviceBatch : IDisposable
{
    private readonly DeviceCounter device;
    private readonly Ring[] rings;
    private readonly Duty duty;
    private readonly BatchLayout layout;
    private readonly int depth;
    private readonly List<IDisposable> owned = [];

    public DeviceBatch(DeviceCounter device, Ring[] rings, Duty duty, int depth) =>
        (this.device, this.rings, this.duty, this.depth, layout) = (device, rings, duty, depth, new(rings, duty));

    private int Threads => layout.Series.Length;

    public static long BytesOf(Ring ring, Duty duty, int depth)
    {
        // The event's stack, a scratch stack twice as deep, and with sequence counting the schedule's.
        long stacks = (duty.Counting == CountingRule.Sequence ? 4L : 3L) * depth * sizeof(float);
        long series = stacks + (2 * Unsafe.SizeOf<DeviceSeries>()) + Unsafe.SizeOf<DeviceCount>() + Unsafe.SizeOf<SeriesPlace>();
        long own = ring.Own?.Channels ?? 0,
            floats = ((3 + (2 * own)) * Duty.BlockSteps) + (3 * (duty.Channels + own + 2));
        return (floats * sizeof(float)) + Unsafe.SizeOf<CycleDamage<Real32>>() + (series * ring.AnglesIn(duty));
    }

    /// <summary>Null for each ring whose stacks overflowed.</summary>
    public RingDamage?[] Count(WorkMeter meter)
    {
        bool sequence = duty.Counting == CountingRule.Sequence;
        var (compute, kernels) = (device.ComputeStream, device.Kernels);
        int threads = Threads;
        var laws = Upload(Array.ConvertAll(rings, ring => new CycleDamage<Real32>(ring.Law)));
        var described = new DeviceRings(laws, Upload(layout.Series), Allocate<int>(rings.Length));
        var (weights, sums) = (Upload(layout.Weights), Allocate<SlotSum>(layout.Slots));
        var signals = Allocate<float>(3 * layout.Slots * Duty.BlockSteps);
        var (stacks, scratch, scheduleStacks) = (Stacks(depth), Stacks(2 * depth), Stacks(sequence ? depth : 1));
        var (series, schedules, counts) = (
            Allocate<DeviceSeries>(threads),
            Allocate<DeviceSeries>(threads),
            Allocate<DeviceCount>(threads)
        );
        ArrayView<float>[] loads = [Allocate<float>(layout.LoadRows * Duty.BlockSteps), Allocate<float>(layout.LoadRows * Duty.BlockSteps)];
        var staging = Own(device.Accelerator.AllocatePageLocked1D<float>(layout.LoadRows * Duty.BlockSteps));
        var downloaded = new DeviceCount[threads];
        RingTally?[] tallies = Array.ConvertAll(rings, ring => new RingTally(ring, duty));

        int buffer = 0;
        foreach (var (index, loadEvent) in duty.Events.Index())
        {
            var (ofEvent, histories) = layout.In(index);
            if (histories.Length == 0)
                continue;
            int[] counted = layout.Counted(index);
            int working = layout.Series.Sum(place => counted[place.Ring]);
            sums.CopyFromCPU(compute, ofEvent);
            described.Counted.CopyFromCPU(compute, counted);
            series.MemSetToZero(compute);
            foreach (var (first, steps) in Duty.Blocks(loadEvent.Loads))
            {
                // The previous block is still being counted from the other buffer while this one is read and copied.
                foreach (var (history, row) in histories)
                    history.Read(first, steps, staging.Span[(row * Duty.BlockSteps)..], Duty.BlockSteps);
                loads[buffer].CopyFromPageLockedAsync(device.CopyStream, staging);
                device.CopyStream.Synchronize();
                compute.Synchronize();
                kernels.Superpose(compute, layout.Slots * steps, loads[buffer], weights, sums, steps, signals);
                kernels.Count(compute, threads, described, signals, steps, stacks, series);
                buffer ^= 1;
                meter.Add((double)steps * working);
            }

            Finish(stacks, series, ring => ring.CountsIn(index), (tally, angle, count) => tally.AddEvent(index, angle, count));
            if (sequence)
                kernels.AppendResidue(compute, threads, described, stacks, series, scheduleStacks, schedules);
        }

        if (sequence)
            Finish(scheduleStacks, schedules, _ => true, (tally, angle, count) => tally.AddSchedule(angle, count));
        return Array.ConvertAll(tallies, tally => tally?.Finish());

        void Finish(DeviceStacks of, ArrayView<DeviceSeries> states, Predicate<Ring> wanted, Action<RingTally, int, HistoryCount> add)
        {
            kernels.Finish(compute, threads, described, of, states, scratch, counts);
            counts.CopyToCPU(compute, downloaded);
            compute.Synchronize();
            for (int thread = 0, angle = 0; thread < threads; thread++)
            {
                int ring = layout.Series[thread].Ring;
                angle = thread > 0 && layout.Series[thread - 1].Ring == ring ? angle + 1 : 0;
                var count = downloaded[thread];
                if (count.Deepest > depth)
                    tallies[ring] = null;
                else if (tallies[ring] is { } tally && wanted(rings[ring]))
                    add(
                        tally,
                        angle,
                        new((double)count.Closed.Sum - count.Closed.Excess, count.Repeated, count.Reversals / 2.0, count.Least, count.Most)
                    );
            }
        }
    }

    public void Dispose()
    {
        // After a cancellation, launches may still be using the buffers.
        device.ComputeStream.Synchronize();
        owned.ForEach(buffer => buffer.Dispose());
    }

    private ArrayView<T> Upload<T>(T[] values)
        where T : unmanaged
    {
        var view = Allocate<T>(values.Length);
        view.CopyFromCPU(device.ComputeStream, values);
        device.ComputeStream.Synchronize();
        return view;
    }

    private DeviceStacks Stacks(int points) => new(Allocate<float>(points * Threads), Threads, points);

    private ArrayView<T> Allocate<T>(int length)
        where T : unmanaged
    {
        ArrayView<T> view = Own(device.Accelerator.Allocate1D<T>(length)).View;
        view.MemSetToZero(device.ComputeStream);
        device.ComputeStream.Synchronize();
        return view;
    }

    private T Own<T>(T buffer)
        where T : IDisposable
    {
        owned.Add(buffer);
        return buffer;
    }
}
