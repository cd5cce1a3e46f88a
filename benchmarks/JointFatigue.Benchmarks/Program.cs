using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

if (args is ["import"])
    return JointFatigue.Benchmarks.ImportBenchmark.Run() ? 0 : 1;
if (args is ["superpose"])
    return JointFatigue.Benchmarks.SuperposeMode.Run() ? 0 : 1;

// In process, so that a baseline and its rivals are measured in one run and no project is built on the fly.
var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(3).WithIterationCount(15);
BenchmarkSwitcher
    .FromAssembly(typeof(JointFatigue.Benchmarks.CountingBenchmarks).Assembly)
    .Run(args.Length > 0 ? args : ["--filter", "*"], DefaultConfig.Instance.AddJob(job));
return 0;
