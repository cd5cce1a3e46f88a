using JointFatigue.Model;
using JointFatigue.Numerics;

namespace JointFatigue.Engine.Cpu;

/// <summary>A block of loads, and a few rings over it.</summary>
internal sealed unsafe class StressBlock<T>(Duty duty) : IStressBlock
    where T : unmanaged, ILanes<T>
{
    private const int FloatsPerRing = 3 * LoadBlock<T>.Stride;

    private readonly LoadBlock<T> loads = new();
    private readonly RingSignals<T> chosen = new();
    private readonly RingRecipe unmixed = new([new(0, 1)], [new(1, 1)], [new(2, 1)], 0);
    private AlignedBuffer signals = new(0);
    private float[] perRelief = [];

    public void Read(LoadHistory history, long first, int steps) => loads.Read(history, first, steps);

    public void Superpose(ReadOnlySpan<float> ringWeights)
    {
        int stride = Ring.WeightCount(loads.Channels),
            rings = ringWeights.Length / stride;
        if (perRelief.Length < rings)
            (signals, perRelief) = (new(rings * FloatsPerRing), new float[rings]);
        for (int ring = 0; ring < rings; ring++)
            perRelief[ring] = ringWeights[((ring + 1) * stride) - 1];
        fixed (float* weights = ringWeights)
            loads.Superpose(weights, stride, rings, .., signals.Start);
        Choose(0);
    }

    public void Choose(int ring) =>
        chosen.Mix(unmixed with { PerRelief = perRelief[ring] }, signals.Start + (ring * FloatsPerRing), loads.PaddedSteps);

    public void WriteStress(int angle, Span<float> stress) => chosen.WriteStress(((float, float))duty.Direction(angle), stress);

    public (float Opening, float Length) Peaks() => chosen.Peaks();
}
