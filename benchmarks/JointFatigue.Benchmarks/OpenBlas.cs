using System.Runtime.InteropServices;
using JointFatigue.Engine.Cpu;

namespace JointFatigue.Benchmarks;

/// <summary>The system's OpenBLAS on one thread, as a yardstick. The product itself does not use it.</summary>
internal static unsafe partial class OpenBlas
{
    /// <summary>OpenBLAS reads this as it is loaded.</summary>
    public const string KernelVariable = "OPENBLAS_CORETYPE";

    private const string Library = "libopenblas.so.0";
    private const int RowMajor = 101,
        NotTransposed = 111;

    public static string Kernel => Marshal.PtrToStringAnsi(CoreName())!;

    public static string Configuration => Marshal.PtrToStringAnsi(Config())!;

    /// <summary>Its x86 kernels with fused multiply-adds of the engine's width here. On other processors, any is taken.</summary>
    public static string[] FittingKernels =>
        CpuEngine.Best switch
        {
            InstructionSet.Avx512 => ["SkylakeX", "Cooperlake", "SapphireRapids"],
            InstructionSet.Avx2 => ["Haswell", "Zen"],
            _ => [],
        };

    public static bool TryLoad()
    {
        if (!NativeLibrary.TryLoad(Library, out _))
            return false;
        SetThreads(1);
        return true;
    }

    /// <summary>c = a b, all by rows, where a is m × k and b is k × n.</summary>
    public static void Multiply(int m, int n, int k, float* a, float* b, int strideOfB, float* c, int strideOfC) =>
        Sgemm(RowMajor, NotTransposed, NotTransposed, m, n, k, 1, a, k, b, strideOfB, 0, c, strideOfC);

    [LibraryImport(Library, EntryPoint = "openblas_get_corename")]
    private static partial nint CoreName();

    [LibraryImport(Library, EntryPoint = "openblas_get_config")]
    private static partial nint Config();

    [LibraryImport(Library, EntryPoint = "openblas_set_num_threads")]
    private static partial void SetThreads(int threads);

    [LibraryImport(Library, EntryPoint = "cblas_sgemm")]
    private static partial void Sgemm(
        int order,
        int transposeA,
        int transposeB,
        int m,
        int n,
        int k,
        float alpha,
        float* a,
        int strideOfA,
        float* b,
        int strideOfB,
        float beta,
        float* c,
        int strideOfC
    );
}
