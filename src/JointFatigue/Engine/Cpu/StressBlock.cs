using JointFatigue.Model;
using JointFatigue.Numerics;

namespace JointFatigue.Engine.Cpu;

/// <summary>A block of loads, and one ring at a time over it.</summary>
internal sealed unsafe class StressBlock<T>(Duty duty) : IStressBlock
    where T : unmanaged, ILanes<T>
{
    private readonly LoadBlock<T> loads = new();
    private readonly RingSignals<T> ring = new();
    private readonly AlignedBuffer signals = new(3 * LoadBlock<T>.Stride);
    private readonly RingRecipe unmixed = new([new(0, 1)], [new(1, 1)], [new(2, 1)], 0);

    public void Read(LoadHistory history, long first, int steps) => loads.Read(history, first, steps);

    public void Superpose(ReadOnlySpan<float> ringWeights)
    {
        fixed (float* weights = ringWeights)
            loads.Superpose(weights, 0, 1, .., signals.Start);
        ring.Mix(ringWeights[^1] == 0 ? unmixed : unmixed with { PerRelief = ringWeights[^1] }, signals.Start, loads.PaddedSteps);
    }

    public void WriteStress(int angle, Span<float> stress) => ring.WriteStress(((float, float))duty.Direction(angle), stress);

    public (float Opening, float Length) Peaks() => ring.Peaks();
}
