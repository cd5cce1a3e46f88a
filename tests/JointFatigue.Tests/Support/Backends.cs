using JointFatigue.Engine.Cpu;
using JointFatigue.Engine.Gpu;
using JointFatigue.Studies;
using JointFatigue.Studies.Calibration;

namespace JointFatigue.Tests.Support;

public enum Backend
{
    Reference,
    Avx512,
    Avx2,
    Portable,
    OpenCL,
}

/// <summary>Lets a test be written once and run on every engine.</summary>
public static class Backends
{
    // Compiling the kernels takes seconds, so all tests share one OpenCL engine, one at a time.
    private static readonly Lazy<IDamageEngine> OpenCL = new(() => new Shared(Engines.Open(Device.OpenCL, 1)));

    public static TheoryData<Backend> All => [.. Enum.GetValues<Backend>()];

    public static TheoryData<Backend> Fast => [.. Enum.GetValues<Backend>().Where(backend => backend != Backend.Reference)];

    internal static void NeedOpenCL() =>
        Repository.Needs(Accelerators.Find(Device.OpenCL).Exists(device => device.Fault is null), "an OpenCL device");

    /// <summary>Whether a driver here lists a GPU, or is at fault in a way that is warned about.</summary>
    internal static bool HasGpuDriver =>
        Accelerators.Find(Device.Cuda).Concat(Accelerators.Find(Device.OpenCL)).Any(device => device.IsGpu);

    internal static IDamageEngine Open(this Backend backend, int threads = 1)
    {
        if (backend == Backend.Reference)
            return new ReferenceEngine();
        if (backend == Backend.OpenCL)
        {
            NeedOpenCL();
            return OpenCL.Value;
        }

        var instructions = Enum.Parse<InstructionSet>(backend.ToString());
        Skip.If(instructions > CpuEngine.Best, $"this processor has no {backend}");
        return new CpuEngine(threads, instructions);
    }

    internal static IFitEngine OpenForFits(this Backend backend, int threads = 1)
    {
        backend.Open();
        return backend is Backend.Reference or Backend.OpenCL
            ? IFitEngine.Open(Enum.Parse<Device>(backend.ToString()), 1)
            : new CpuFitEngine(threads, Enum.Parse<InstructionSet>(backend.ToString()));
    }

    internal static Assessment Assess(
        this Backend backend,
        IReadOnlyList<Joint> joints,
        IReadOnlyList<LoadEvent> events,
        AnalysisSettings settings,
        AssessmentOptions? options = null
    ) => new Assessor(backend.Open(), events, settings, options ?? new() { AllAngles = true }, default).Assess(joints);

    /// <summary>The damage of each signal, taken as a stress history. They must be of one length.</summary>
    internal static double[] Damages(this Backend backend, DamageLaw law, ResidueRule residue, params float[][] signals)
    {
        var rings = signals.Select((_, i) => new Ring(channel => new(0, channel == i ? 1 : 0, 0), law)).ToList();
        var duty = new Duty([new("event", LoadHistory.FromChannels(signals))], 1, residue, CountingRule.Independent);
        return Array.ConvertAll(backend.Open().Count(rings, duty, WorkMeter.Silent()), ring => ring.Damage);
    }

    private sealed class Shared(IDamageEngine engine) : IDamageEngine
    {
        private readonly Lock gate = new();

        public Device Device => engine.Device;

        public string Description => engine.Description;

        public double Samples => engine.Samples;

        public RingDamage[] Count(IReadOnlyList<Ring> rings, Duty duty, WorkMeter meter)
        {
            lock (gate)
                return engine.Count(rings, duty, meter);
        }

        public void Dispose() { }
    }
}
