using System.Text.Json.Nodes;
using JointFatigue.Benchmarking;
using JointFatigue.Benchmarking.Speed;
using JointFatigue.Benchmarking.Synthetic;
using JointFatigue.Cli;
using MathNet.Numerics.Statistics;

namespace JointFatigue.Tests.Cli;

/// <summary>The tables of <c>benchmark</c> on tiny jobs. Most commands run in this process, which saves a minute.</summary>
public sealed class BenchmarkTableTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly List<(string Release, string[] Words)> started = [];

    [Theory]
    [InlineData(BenchmarkTable.Speed, "| rough | 3")]
    [InlineData(BenchmarkTable.Threads, "| threads |")]
    [InlineData(BenchmarkTable.Scaling, "| 20 | 200 |")]
    [InlineData(BenchmarkTable.Histories, "| 1,000 | 4,000 |")]
    [InlineData(BenchmarkTable.Sweep, "| `sweep --no-screen --diameters none` | 400 |")]
    [InlineData(BenchmarkTable.Removal, "| from the influence | 2 |")]
    [InlineData(BenchmarkTable.Report, "The report of a run")]
    public void Tables_of_this_release_alone_leave_the_other_out(BenchmarkTable table, string row)
    {
        Assert.Contains(row, Measure(table), StringComparison.Ordinal);
        Assert.All(started, command => Assert.Equal("own", command.Release));
        Assert.All(started, command => Assert.Equal(table == BenchmarkTable.Speed, command.Words.Contains("--all-angles")));
    }

    [Theory]
    [InlineData(BenchmarkTable.Reference, 2, "Of the 2 joints, 2 have the damage of `--all-angles` to the last bit")]
    [InlineData(BenchmarkTable.Modal, 5, "| 1,000 modal | default | 2 |")]
    [InlineData(BenchmarkTable.Solved, 2, "(404 joints, 12 channels")]
    [InlineData(BenchmarkTable.Events, 4, "| `--all-angles` | 40 | 100 % |")]
    [InlineData(BenchmarkTable.Scatter, 4, "| endurance limit, b2 = 0 |")]
    public void Another_release_takes_turns_at_the_same_commands_on_one_thread(BenchmarkTable table, int contests, string text)
    {
        string output = Measure(table);
        Assert.Contains(text, output, StringComparison.Ordinal);
        Assert.Contains("| 0.2.0, seconds | speed against 0.2.0 |", output, StringComparison.Ordinal);
        Assert.Equal(contests, output.Split('\n').Count(line => line.EndsWith("× |", StringComparison.Ordinal)));
        Assert.Equal(contests, started.Count(command => command.Release != "own"));
        foreach (var (own, other) in started.Zip(started.Skip(1)).Where(turn => turn.Second.Release != "own"))
            Assert.Equal(own.Words.TakeWhile(word => word != "--out"), other.Words.TakeWhile(word => word != "--out"));
        Assert.All(started, command => Assert.Equal("1", After("--threads", command.Words)));
    }

    [Fact]
    public void A_damage_that_depends_on_the_angles_counted_fails_the_benchmark()
    {
        var failure = Assert.Throws<InvalidOperationException>(() => Measure(BenchmarkTable.Reference, Spoil));
        Assert.Contains("Of the 2 joints, 0 have the damage of `--all-angles`", failure.Message, StringComparison.Ordinal);

        static void Spoil(string[] words)
        {
            if (words.Contains("--all-angles"))
                File.AppendAllText(words[1], "\n[analysis]\nsurvival = 0.9\n");
        }
    }

    [Theory]
    [InlineData("""{ "stress_samples": 8e6, "computed_samples": 2e6 }""", 1, "25 %")]
    [InlineData("""{ "stress_samples": 8e6 }""", 4, "100 %")]
    public void Rates_count_only_the_samples_that_were_computed(string record, double rate, string share)
    {
        var run = new TimedRun(2, JsonNode.Parse(record)!);
        Assert.Equal((rate, share), (run.MillionsPerSecond, run.ShareOf(run)));
    }

    [Fact]
    public void The_command_times_whole_processes()
    {
        string[] words = ["benchmark", "--only", "solved", "--size", "1e-4", "--rounds", "1", "--device", "cpu"];
        Assert.Contains("| `--all-angles` | 100 % |", Workspace.Command(words).Succeeds().Output, StringComparison.Ordinal);
    }

    [Fact]
    public void What_is_no_release_is_refused_before_anything_is_measured()
    {
        Workspace.Command("benchmark", "--against", workspace["none.dll"]).IsRefused("none.dll", "no such file");
        Workspace.Command("benchmark", "--against", workspace["."]).IsRefused("a folder");
        Workspace.Command("benchmark", "--against", workspace.Write("notes.txt", "notes")).IsRefused("notes.txt", "does not start");
        string tool = typeof(Program).Assembly.Location;
        Assert.Equal(
            typeof(Program).Assembly.GetName().Version!.ToString(3),
            Release.At(tool, Self.CommandLine, ToolProcess.Run, CancellationToken.None).Version
        );
    }

    [Fact]
    public void The_floors_loads_have_their_size_and_smoothness()
    {
        SolvedFloor.Write(20_000, workspace["."], CancellationToken.None);
        double[] load = Workspace.Numbers(workspace["loads.parquet"], "right_mz");
        Close.To(150, load.StandardDeviation(), 0.05);

        // After three filters of pole a, successive steps correlate by 3a (1 + a²) / (1 + 4a² + a⁴).
        Close.To(3 * 0.7 * 1.49 / (1 + (4 * 0.49) + (0.49 * 0.49)), Correlation.Pearson(load[1..], load[..^1]), 0.003);
    }

    [Fact]
    public void Synthetic_force_histories_do_the_damage_of_their_loads()
    {
        var body = new SyntheticBody { Joints = 3, Channels = 2, Steps = 300, Events = 1 };
        SyntheticJob.Write(body, workspace["."], JointFatigue.Formats.TableFormat.Parquet);
        double[] superposed = workspace.Damages();
        SyntheticHistories.Write(body, workspace["."], CancellationToken.None);
        workspace.Append("job.toml", $"repeats = {SyntheticBody.RepeatsOf(0)}\n");
        Close.Damages(superposed, workspace.Damages(), 1e-4);
    }

    public void Dispose() => workspace.Dispose();

    private static string After(string option, string[] words) => words[Array.IndexOf(words, option) + 1];

    private string Measure(BenchmarkTable table, Action<string[]>? before = null)
    {
        using var output = new StringWriter();
        var options = new BenchmarkOptions(["own"], table, Device.Cpu, Threads: 2, Rounds: 1, Size: 1e-4)
        {
            Against = workspace.Write("other", ""),
        };
        Trials.Measure(options, (line, _, _) => line[1] == "--version" ? "0.2.0+0a1b\n" : Run(line), output, CancellationToken.None);
        return output.ToString();

        string Run(string[] line)
        {
            started.Add((line[0], line[1..]));
            before?.Invoke(line[1..]);
            return Workspace.Command(line[1..]).Succeeds().Output;
        }
    }
}
