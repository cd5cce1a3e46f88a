using System.Diagnostics;
using JointFatigue.Benchmarking.Synthetic;
using JointFatigue.Formats;

namespace JointFatigue.Tests.Support;

/// <summary>A synthetic job for run, scatter or sweep that takes several parts.</summary>
internal sealed class LongJob : IDisposable
{
    public LongJob(string command, int steps, string device = "cpu")
    {
        var body = new SyntheticBody
        {
            Joints = command == "scatter" ? 40 : 300,
            Channels = 3,
            Steps = steps,
            Events = 2,
        };
        string job =
            command == "sweep"
                ? SyntheticJob.WriteLayouts(body with { Joints = 10 }, 25, Workspace["job"])
                : SyntheticJob.Write(body, Workspace["job"], TableFormat.Parquet);
        File.AppendAllText(
            job,
            "\n[scatter]\ncurve = true\nload = { distribution = 'lognormal', cov = 0.1 }\n[[sweep.vary]]\ndiameter = [4]\n"
        );
        string[] options = command switch
        {
            "run" => ["--all-angles", "--screen", "1e-9", "--spectrum-worst", "2"],
            "scatter" => ["--samples", "1000"],
            _ => ["--target-life", "10"],
        };
        Arguments = [command, job, .. options, "--format", "csv", "--device", device, "--threads", "1"];
    }

    public static TheoryData<string> Commands => ["run", "scatter", "sweep"];

    public Workspace Workspace { get; } = new();

    public string[] Arguments { get; }

    /// <summary>The tables in a folder, and the figures of a scatter's summary.</summary>
    public static Dictionary<string, string> Results(string folder)
    {
        var tables = Directory.GetFiles(folder, "*.csv").ToDictionary(file => Path.GetFileName(file), File.ReadAllText);
        Assert.NotEmpty(tables);
        var record = System
            .Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(Assert.Single(Directory.GetFiles(folder, "*.json"))))!
            .AsObject();
        foreach (string key in (string[])["seconds", "computed_samples", "peak_memory_bytes", "shards", "warnings"])
            record.Remove(key);
        tables["record"] = record.ToJsonString();
        return tables;
    }

    public static string[] Parts(string folder)
    {
        try
        {
            return
            [
                .. Directory
                    .GetFiles(folder, "*.part", SearchOption.AllDirectories)
                    .Where(file => Path.GetFileName(file)[0] != '.')
                    .Order(StringComparer.Ordinal),
            ];
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
    }

    /// <summary>The deadline only keeps a broken test from hanging.</summary>
    public static void Await(Func<bool> condition, Func<string>? otherwise = null)
    {
        if (
            !SpinWait.SpinUntil(
                () =>
                {
                    Thread.Sleep(10);
                    return condition();
                },
                TimeSpan.FromMinutes(2)
            )
        )
            Assert.Fail(otherwise?.Invoke() ?? "the awaited state never came");
    }

    public Outcome Run(params string[] more) => Workspace.Command([.. Arguments, "--out", Workspace.Out, .. more]);

    public Dictionary<string, string> Uninterrupted()
    {
        Workspace.Command([.. Arguments, "--out", Workspace["whole"]]).Succeeds();
        return Results(Workspace["whole"]);
    }

    /// <summary>A shell that runs tests in the background makes its children ignore SIGINT, which env undoes.</summary>
    public Process Start() =>
        Process.Start(
            new ProcessStartInfo("env", ["--default-signal=INT", .. Tool.CommandLine, .. Arguments, "--out", Workspace.Out])
            {
                RedirectStandardError = true,
                RedirectStandardOutput = true,
            }
        )!;

    public void Dispose() => Workspace.Dispose();
}
