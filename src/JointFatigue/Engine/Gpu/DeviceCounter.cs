using ILGPU;
using ILGPU.Runtime;

namespace JointFatigue.Engine.Gpu;

/// <summary>The kernels as loaded on one device.</summary>
internal sealed record LoadedKernels(
    Action<AcceleratorStream, Index1D, ArrayView<float>, ArrayView<float>, ArrayView<SlotSum>, int, ArrayView<float>> Superpose,
    Action<AcceleratorStream, Index1D, DeviceRings, ArrayView<float>, int, DeviceStacks, ArrayView<DeviceSeries>> Count,
    Action<AcceleratorStream, Index1D, DeviceRings, DeviceStacks, ArrayView<DeviceSeries>, DeviceStacks, ArrayView<DeviceCount>> Finish,
    Action<
        AcceleratorStream,
        Index1D,
        DeviceRings,
        DeviceStacks,
        ArrayView<DeviceSeries>,
        DeviceStacks,
        ArrayView<DeviceSeries>
    > AppendResidue
);

/// <summary>One device: its streams and kernels, which end with the accelerator.</summary>
internal sealed class DeviceCounter(Accelerator accelerator)
{
    // With 2,048 steps to a launch, this is 5e8 stress samples, so that a launch ends before a display's watchdog fires.
    private const int MostThreads = 1 << 18;

    // The rings' own loads pass through the host's memory, at 8 kB for each of these.
    private const int MostOwnRows = 1 << 15;

    public Accelerator Accelerator => accelerator;

    public AcceleratorStream ComputeStream { get; } = accelerator.CreateStream();

    public AcceleratorStream CopyStream { get; } = accelerator.CreateStream();

    public LoadedKernels Kernels { get; } =
        new(
            accelerator.LoadOnAnyStream<Index1D, ArrayView<float>, ArrayView<float>, ArrayView<SlotSum>, int, ArrayView<float>>(
                DamageKernels.Superpose
            ),
            accelerator.LoadOnAnyStream<Index1D, DeviceRings, ArrayView<float>, int, DeviceStacks, ArrayView<DeviceSeries>>(
                DamageKernels.Count
            ),
            accelerator.LoadOnAnyStream<
                Index1D,
                DeviceRings,
                DeviceStacks,
                ArrayView<DeviceSeries>,
                DeviceStacks,
                ArrayView<DeviceCount>
            >(DamageKernels.Finish),
            accelerator.LoadOnAnyStream<
                Index1D,
                DeviceRings,
                DeviceStacks,
                ArrayView<DeviceSeries>,
                DeviceStacks,
                ArrayView<DeviceSeries>
            >(DamageKernels.AppendResidue)
        );

    public static int MostRings(IReadOnlyList<Ring> rings, Duty duty)
    {
        long threads = Math.Min(MostThreads, duty.MostSeriesInTally) * (long)rings.Count;
        long ownChannels = rings.Max(ring => ring.Own?.Channels) ?? 1;
        return (int)Math.Clamp(threads / rings.Sum(ring => (long)ring.AnglesIn(duty)), 1, MostOwnRows / ownChannels);
    }
}
