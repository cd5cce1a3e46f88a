using JointFatigue.Engine.Cpu;
using JointFatigue.Numerics;

namespace JointFatigue.Benchmarks;

/// <summary>Runs <see cref="SuperposeBenchmark{T}"/> once OpenBLAS has proved to be a fair rival.</summary>
internal static class SuperposeMode
{
    public static bool Run()
    {
        if (!OpenBlas.TryLoad())
            return Refuse("OpenBLAS (libopenblas.so.0) was not found; on Debian or Ubuntu, install the package libopenblas0");
        Console.WriteLine($"{OpenBlas.Configuration}; kernel {OpenBlas.Kernel}, 1 thread.");

        // On a processor that is newer than the library, it may fall back to a kernel that would flatter the engine.
        if (OpenBlas.FittingKernels is [var fitting, ..] all && !all.Contains(OpenBlas.Kernel, StringComparer.OrdinalIgnoreCase))
            return Refuse(
                $"OpenBLAS's kernel {OpenBlas.Kernel} is not one with {CpuEngine.Name(CpuEngine.Best)} and fused multiply-adds; "
                    + $"run this again with {OpenBlas.KernelVariable}={fitting}"
            );
        return CpuEngine.Best switch
        {
            InstructionSet.Avx512 => Run<Avx512Lanes>(),
            InstructionSet.Avx2 => Run<Avx2Lanes>(),
            _ => Run<PortableLanes>(),
        } || Refuse("the engine's product is not that of OpenBLAS");
    }

    private static bool Run<T>()
        where T : unmanaged, ILanes<T>
    {
        using var benchmark = new SuperposeBenchmark<T>();
        return benchmark.Run();
    }

    private static bool Refuse(string cause)
    {
        Console.Error.WriteLine($"error: {cause}");
        return false;
    }
}
