using System.Globalization;
using JointFatigue.Benchmarking.Synthetic;

namespace JointFatigue.Benchmarking.Speed;

/// <summary>What a Monte-Carlo study costs beside one deterministic run, and how that depends on the curve below its knee.</summary>
internal static class ScatterBenchmark
{
    private const string Sources = """

        [scatter]
        curve = true
        diameter = { distribution = "normal", cov = 0.06 }
        thickness = { distribution = "normal", cov = 0.02 }
        load = { distribution = "lognormal", cov = 0.15 }

        """;

    private static readonly (string Name, string Material)[] Curves =
    [
        ("ordinary", ""),
        ("nearly flat, b2 = -0.01", Below("-0.01")),
        ("endurance limit, b2 = 0", Below("0")),
    ];

    public static void Measure(Workbench bench)
    {
        // Small, since release 0.2.0 counts every sample of many joints in full on the last two curves.
        var body = new SyntheticBody
        {
            Joints = bench.Sized(40),
            Channels = 12,
            Steps = bench.SizedSteps(8000),
            Events = 2,
        };
        string samples = bench.SizedSteps(5000).ToString(CultureInfo.InvariantCulture),
            job = bench.JobOf(body);
        var runs = bench.BestOfRounds(
            "scatter",
            Workbench.WholeProcess,
            [Command.Run(job, "--all-angles").InContest(), .. Curves.Select(Scatter)]
        );
        bench.Print(
            $"Scatter of curve, diameter, thickness and load, one thread, whole process ({Workbench.Describe(body)}):",
            ["command", "curve", "seconds", "computing, s", "peak memory, MB", .. bench.RivalTitles],
            [
                Row("run --all-angles", Curves[0].Name, runs[0]),
                .. Curves.Select((curve, i) => Row($"scatter --samples {samples}", curve.Name, runs[i + 1])),
            ]
        );

        Command Scatter((string Name, string Material) curve, int index)
        {
            string own = Path.Combine(Path.GetDirectoryName(job)!, $"scatter{index}.toml");
            File.WriteAllText(own, File.ReadAllText(job) + Sources + curve.Material);
            return new Command(["scatter", own, "--samples", samples, "--no-report"]).InContest();
        }

        string[] Row(string command, string curve, TimedRun run) =>
            [
                $"`{command}`",
                curve,
                $"{run.Seconds:F2} ({run.Seconds / runs[1].Seconds:F2}×)",
                $"{run.Computing:F2} ({run.Computing / runs[1].Computing:F2}×)",
                $"{run.PeakMegabytes:F0}",
                .. bench.RivalCells(run, Workbench.WholeProcess),
            ];
    }

    private static string Below(string slope) => $"\n[materials.steel]\nsheet = {{ b2 = {slope} }}\n";
}
