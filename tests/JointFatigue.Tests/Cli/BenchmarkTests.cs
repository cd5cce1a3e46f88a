using JointFatigue.Benchmarking.Speed;
using JointFatigue.Benchmarking.Synthetic;
using JointFatigue.Counting;
using JointFatigue.Studies;

namespace JointFatigue.Tests.Cli;

/// <summary>That the benchmarks measure the right work. Nothing here depends on how long it takes.</summary>
public sealed class BenchmarkTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Theory]
    [InlineData("White", 2 / 3.0)]
    [InlineData("Rough", 0.35)]
    [InlineData("Smooth", 0.06)]
    [InlineData("Blocks", 0.25)]
    public void Synthetic_signals_turn_as_often_as_they_claim(string kind, double share)
    {
        float[] x = new SyntheticLoads(Enum.Parse<SignalKind>(kind), 1, 1).Next(200_000)[0];
        Close.To(share, 2 * Textbook.Cycles([.. x], ResidueRule.Half).Sum(cycle => cycle.Count) / x.Length, 0.02);
    }

    [Fact]
    public void The_scalar_baseline_does_the_whole_count()
    {
        var body = new SyntheticBody { Channels = 5 };
        var (loads, ring) = (LoadHistory.FromChannels(body.LoadsOf(0).Next(5001)), JointRings.Of(body.MakeJoints().First(), new())[0]);
        var law = new CycleDamage<JointFatigue.Numerics.Real64>(ring.Law);
        var expected = Enumerable
            .Range(0, 4)
            .Select(angle =>
            {
                double closed = 0;
                Rainflow.FourPoint(ReferenceEngine.Stress(ring, double.SinCosPi(angle / 2.0), loads), cycle =>
                    closed += law.Of(new(cycle.From), new(cycle.To)).Value
                );
                return closed;
            });
        Close.Damages([.. expected], new ScalarLoop(5, 4).Count(ring, loads), 1e-4);
    }

    [Fact]
    public void Generate_writes_the_size_asked_for_and_one_seed_gives_one_job()
    {
        string[] generate = ["generate", "--joints", "400", "--channels", "3", "--steps", "1e4", "--events", "3", "--out", workspace["."]];
        Workspace.Command(generate).Succeeds();
        Assert.Equal("", workspace.Run("--quiet").Succeeds().Errors);
        Assert.Equal(400 * 2 * 36 * 1e4, (double)workspace.Json("run.json")["stress_samples"]!);
        double[] first = workspace.Result("joints.parquet", "damage");

        Workspace.Command([.. generate, "--format", "csv"]).Succeeds();
        Assert.Equal(first, workspace.Damages());
        Workspace.Command([.. generate, "--seed", "2"]).Succeeds();
        Assert.NotEqual(first, workspace.Damages());
    }

    [Fact]
    public void Joint_load_levels_spread_as_asked()
    {
        var levels = new SyntheticBody()
            .MakeJoints()
            .Select(joint => Math.Log(joint.UnitForces.Sum(unit => Math.Pow(unit.OnSheet1.Fx, 2))) / 2);
        Close.To(1.2, MathNet.Numerics.Statistics.Statistics.StandardDeviation(levels), 0.03);
    }

    public void Dispose() => workspace.Dispose();
}
