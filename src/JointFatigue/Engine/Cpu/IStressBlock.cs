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

    /// <summary>The stress history of one ring at one angle, as the vector path sees it, without most of the points at which it does not turn.</summary>
    static IEnumerable<double> Stress(Ring ring, int angle, Duty duty, LoadHistory loads)
    {
        var (block, weights, stress) = (Open(duty), ring.Weights(duty.Channels), new float[Duty.BlockSteps]);
        foreach (var (first, steps) in Duty.Blocks(loads))
        {
            block.Read(loads, first, steps);
            block.Superpose(weights);
            block.WriteStress(angle, stress);
            for (int point = 0, kept = KeepTurns(stress.AsSpan(0, steps)); point < kept; point++)
                yield return stress[point];
        }
    }

    void Read(LoadHistory history, long first, int steps);

    /// <summary>Takes the <see cref="Ring.Weights"/> of some rings, one after another, and chooses the first.</summary>
    void Superpose(ReadOnlySpan<float> ringWeights);

    /// <summary>Which of those rings the next calls are about.</summary>
    void Choose(int ring);

    /// <summary>Needs room for a whole block.</summary>
    void WriteStress(int angle, Span<float> stress);

    /// <summary>The largest opening, and the largest length of all three signals together.</summary>
    (float Opening, float Length) Peaks();

    /// <summary>Moves both ends and the turning points to the front, without a branch, and returns their number.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static int KeepTurns(Span<float> stress)
    {
        int kept = 1;
        float before = stress[0];
        for (int step = 1; step < stress.Length; step++)
        {
            float here = stress[kept] = stress[step];
            kept += step == stress.Length - 1 || (here >= before) != (stress[step + 1] >= here) ? 1 : 0;
            before = here;
        }

        return kept;
    }
}
