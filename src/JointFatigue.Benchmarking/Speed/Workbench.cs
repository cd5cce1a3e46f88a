using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using JointFatigue.Benchmarking.Synthetic;
using JointFatigue.Formats;
using JointFatigue.Formats.Tables;
using JointFatigue.Model;

namespace JointFatigue.Benchmarking.Speed;

/// <summary>A temporary folder of synthetic jobs, and the means to time commands on them.</summary>
internal sealed class Workbench(
    BenchmarkOptions options,
    Release? rival,
    Launcher launch,
    TextWriter output,
    CancellationToken cancellation
) : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("jointfatigue-benchmark-");
    private readonly Dictionary<SyntheticBody, string> jobs = [];
    private int jobsWritten;

    public TextWriter Out => output;

    public Action<Warning> Warn => options.Warn ?? (_ => { });

    public CancellationToken Cancellation => cancellation;

    /// <summary>The device under test; never <see cref="Device.Auto"/>.</summary>
    public Device Device => options.Device;

    public int Threads => options.Threads;

    /// <summary>Where each timed command of this release writes.</summary>
    public string Results => Path.Combine(folder.FullName, "results");

    /// <summary>The reference body, at the size that the user asked for.</summary>
    public SyntheticBody Reference
    {
        get
        {
            var full = new SyntheticBody();
            return full with { Joints = Sized(full.Joints), Steps = SizedSteps((int)full.Steps) };
        }
    }

    /// <summary>The columns for the release that is measured against; none without one.</summary>
    public string[] RivalTitles => rival is null ? [] : [$"{rival.Version}, seconds", $"speed against {rival.Version}"];

    /// <summary>What <see cref="Checked"/> found to be wrong.</summary>
    public List<string> Faults { get; } = [];

    public static double WholeProcess(TimedRun run) => run.Seconds;

    public static string Describe(SyntheticBody body) =>
        $"{body.Joints:N0} joints, {body.Channels} channels, {body.Steps:N0} steps in {body.Events} events";

    /// <summary>A count multiplied by the size that the user asked for.</summary>
    public int Sized(int count) => (int)Math.Max(2, Math.Round(count * options.Size));

    /// <summary>Shrinks a long history along with a small size, so that a quick trial is quick.</summary>
    public int SizedSteps(int steps) => (int)Math.Max(100, Math.Round(steps * Math.Min(1, 10 * options.Size)));

    public void Status(string text) => options.Status?.Invoke(text);

    public string NewFolder(string name) => folder.CreateSubdirectory(name).FullName;

    public string JobOf(SyntheticBody body)
    {
        if (!jobs.TryGetValue(body, out string? job))
            jobs[body] = job = SyntheticJob.Write(body, NewFolder($"job{jobsWritten++}"), TableFormat.Parquet, cancellation);
        return job;
    }

    /// <summary>Frees the room of a large job that no other table needs.</summary>
    public void Forget(SyntheticBody body)
    {
        if (jobs.Remove(body, out string? job))
            Directory.Delete(Path.GetDirectoryName(job)!, recursive: true);
    }

    /// <summary>Takes turns among the measurements, so that a slow spell of the machine falls on all. Gives each one's results.</summary>
    public T[][] Rounds<T>(string what, params Func<T>[] measurements)
    {
        List<T[]> all = [];
        for (int round = 1; round <= options.Rounds; round++)
        {
            Status($"{what}: round {round} of {options.Rounds}");
            all.Add(Array.ConvertAll(measurements, measure => measure()));
        }

        return [.. measurements.Select((_, i) => all.Select(round => round[i]).ToArray())];
    }

    /// <summary>Each release keeps its own best round.</summary>
    public TimedRun[] BestOfRounds(string what, Func<TimedRun, double> cost, params Func<TimedRun>[] measurements) =>
        Array.ConvertAll(Rounds(what, measurements), runs =>
            runs.MinBy(cost)! with { Rival = runs.Select(run => run.Rival).OfType<TimedRun>().MinBy(cost) }
        );

    public TimedRun[] BestOfRounds(string what, Func<TimedRun, double> cost, IEnumerable<Command> commands) =>
        BestOfRounds(what, cost, commands.Select(command => (Func<TimedRun>)(() => Time(command))).ToArray());

    public TimedRun Time(Command command) =>
        Time(options.Program, command, Results) with
        {
            Rival = command.Contested && rival is not null ? Time(rival.Program, command, $"{Results}-rival") : null,
        };

    /// <summary>For <see cref="RivalTitles"/>.</summary>
    public string[] RivalCells(TimedRun run, Func<TimedRun, double> seconds) =>
        run.Rival is { } other ? [$"{seconds(other):F2}", $"{seconds(other) / seconds(run):F2}×"] : Array.ConvertAll(RivalTitles, _ => "");

    /// <summary>Of the joints that the last run counted.</summary>
    public Dictionary<string, double> Damages()
    {
        using var table = TableFile.Open(Path.Combine(Results, "joints.parquet"), Warn);
        var columns = new TableColumns(table);
        var (joint, damage, screened) = (columns.Words("joint"), columns.Numbers("damage"), columns.Numbers("screened"));
        return Enumerable
            .Range(0, columns.Read(Limits.Joints, Warn))
            .Where(row => screened.Values[row] == 0)
            .ToDictionary(row => joint.Values[row], row => damage.Values[row]);
    }

    /// <summary>Passes a finding on. One that is wrong fails the command, once all tables are printed.</summary>
    public string Checked(bool right, string finding)
    {
        if (!right)
            Faults.Add(finding);
        return finding;
    }

    /// <summary>Prints a Markdown table under a heading.</summary>
    public void Print(string heading, string[] header, IEnumerable<string[]> rows)
    {
        string[][] all = [header, [.. header.Select(_ => "---")], .. rows];
        output.WriteLine($"\n{heading}\n\n{string.Join('\n', all.Select(row => $"| {string.Join(" | ", row)} |"))}");
    }

    public void Dispose() => folder.Delete(recursive: true);

    private TimedRun Time(IReadOnlyList<string> program, Command command, string results)
    {
        if (Directory.Exists(results))
            Directory.Delete(results, recursive: true);
        string threads = (command.Threads ?? Threads).ToString(CultureInfo.InvariantCulture);
        string[] common = ["--out", results, "--device", Spelling.Of(command.Device ?? Device), "--threads", threads, "--quiet"];
        var clock = Stopwatch.StartNew();
        launch([.. program, .. command.Words, .. common], command.Instructions, cancellation);
        return new(clock.Elapsed.TotalSeconds, JsonNode.Parse(File.ReadAllText(Path.Combine(results, command.RecordName)))!);
    }
}
