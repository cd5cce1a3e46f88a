using JointFatigue.Model;
using JointFatigue.Numerics;

namespace JointFatigue.Engine.Cpu;

/// <summary>A <see cref="StressBlock{T}"/> of whatever width the processor has, for work other than counting.</summary>
internal interface IStressBlock
{
    static IStressBlock Open(Duty duty) =>
        CpuEngine.Best switch
        {
            InstructionSet.Avx512 => new StressBlock<Avx512Lanes>(duty),
            InstructionSet.Avx2 => new StressBlock<Avx2Lanes>(duty),
            _ => new StressBlock<PortableLanes>(duty),
        };

    /// <summary>The stress history of one ring at one angle, as the vector path sees it.</summary>
    static IEnumerable<double> Stress(Ring ring, int angle, Duty duty, LoadHistory loads)
    {
        var (block, weights, stress) = (Open(duty), new float[Ring.WeightCount(duty.Channels)], new float[Duty.BlockSteps]);
        ring.WriteWeights(weights);
        foreach (var (first, steps) in Duty.Blocks(loads))
        {
            block.Read(loads, first, steps);
            block.Superpose(weights);
            block.WriteStress(angle, stress);
            for (int step = 0; step < steps; step++)
                yield return stress[step];
        }
    }

    void Read(LoadHistory history, long first, int steps);

    void Superpose(ReadOnlySpan<float> ringWeights);

    /// <summary>Needs room for a whole block.</summary>
    void WriteStress(int angle, Span<float> stress);

    /// <summary>The largest opening, and the largest length of all three signals together.</summary>
    (float Opening, float Length) Peaks();
}
