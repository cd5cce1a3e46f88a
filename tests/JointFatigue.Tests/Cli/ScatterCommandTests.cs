using JointFatigue.Tests.Engine;

namespace JointFatigue.Tests.Cli;

public sealed class ScatterCommandTests : IDisposable
{
    private const string AllSources = """
        [scatter]
        curve = { common = 0.2 }
        diameter = { distribution = "normal", cov = 0.06, common = 0.3 }
        thickness = { distribution = "normal", cov = 0.02 }
        load = { distribution = "lognormal", cov = 0.15 }
        channel = { distribution = "lognormal", cov = 0.1 }

        """;

    private readonly Workspace workspace = Workspace.WithSmallJob();

    [Fact]
    public void On_the_hat_beam_with_all_sources_the_default_is_within_one_percent_of_exact()
    {
        string job = File.ReadAllText(Repository.Data("example/job.toml"));
        workspace.Write(
            "job.toml",
            System.Text.RegularExpressions.Regex.Replace(job, "\"([^\"]*csv)\"", file =>
                $"'{Repository.Data($"example/{file.Groups[1].Value}")}'"
            ) + AllSources
        );

        var (fast, exact) = (Lives(), Lives("--exact"));

        Assert.Equal(3 * 51, exact.Count);
        Close.Damages(exact, fast, 0.01);

        List<double> Lives(params string[] options)
        {
            Scatter(["--samples", "1000", .. options]).Succeeds();
            var summary = workspace.Json("summary.json");
            Assert.Equal(options.Length == 0, (long)summary["interpolation"]!["recounts"]! < 10_000);
            var rows = workspace.Result("joint_life.parquet").OrderBy(row => (long)row["joint"]!).ToList();
            return
            [
                .. ((string[])["b1", "b10", "b50"]).SelectMany(b =>
                    rows.Select(row => (double)row[b]!).Append((double)summary["first_failure"]![b]!["value"]!)
                ),
            ];
        }
    }

    [Fact]
    public void The_results_have_their_columns_intervals_error_and_caveat()
    {
        workspace.Append("job.toml", AllSources);
        var outcome = Scatter("--samples", "5000", "--target-life", "1e6", "--format", "csv").Succeeds();

        var rows = workspace.Result("joint_life.csv");
        Assert.Equal(["joint", "b1", "b10", "b50", "b90", "p_fail", "p_first"], rows[0].Keys.Take(7));
        Assert.Equal<object?>(["A", "B"], rows.Select(row => row["joint"]));
        Assert.All(rows[0].Keys.Skip(1).Take(6), key => Assert.InRange(Worst(key), Worst($"{key}_low"), Worst($"{key}_high")));
        Close.To(1, workspace.Result("joint_life.csv", "p_first").Sum(), 1e-12);
        var summary = workspace.Json("summary.json");
        Assert.Equal("load", (string?)summary["sources"]![0]!["source"]);
        Assert.InRange((double)summary["interpolation"]!["largest_error"]!, 1e-9, 0.1);
        Assert.Contains("sheds no load", (string?)summary["assumptions"]![0], StringComparison.Ordinal);
        Assert.Contains("sheds no load", outcome.Output, StringComparison.Ordinal);

        double Worst(string column) => workspace.Result("joint_life.csv", column)[0];
    }

    [SkippableFact]
    public void Oclgrind_finds_nothing_wrong_in_the_sample_kernel()
    {
        workspace.Append(
            "job.toml",
            "[analysis]\nangles = 2\n[scatter]\ncurve = true\nload = { distribution = \"weibull\", cov = 0.03 }\n"
        );
        Scatter("--samples", "1000").Succeeds();
        double[] expected = workspace.Result("joint_life.parquet", "b10");
        GpuTests.UnderOclgrind("scatter", workspace["job.toml"], "--samples", "1000", "--out", workspace.Out);
        Close.Damages(expected, workspace.Result("joint_life.parquet", "b10"), 1e-4);
    }

    [Theory]
    [InlineData(
        "load = { distribution = \"gauss\", cov = 0.1 }",
        "key 'scatter.load.distribution'",
        "'normal', 'lognormal', 'weibull', 'uniform'"
    )]
    [InlineData("load = { distribution = \"lognormal\", cov = -0.1 }", "key 'scatter.load.cov'", "between 0 and 1")]
    [InlineData("load = { distribution = \"lognormal\", cov = 15 }", "key 'scatter.load.cov'", "5 % is 0.05")]
    [InlineData("diameter = { distribution = \"normal\", cov = 0.5 }", "key 'scatter.diameter.cov'", "between 0 and 0.3")]
    [InlineData("diameter = { distribution = \"normal\" }", "key 'scatter.diameter.cov'", "required")]
    [InlineData("diameter = { distribution = \"normal\", cov = 0.1, common = 2 }", "key 'scatter.diameter.common'", "between 0 and 1")]
    [InlineData("load = { distribution = \"normal\", cov = 0.1, common = 1 }", "key 'scatter.load.common'", "unknown key")]
    [InlineData("channels = { distribution = \"normal\", cov = 0.1 }", "key 'scatter.channels'", "did you mean 'channel'?")]
    [InlineData("curve = 0.3", "key 'scatter.curve'", "true or false")]
    public void A_bad_source_is_refused(string line, string place, string cause)
    {
        workspace.Append("job.toml", $"[scatter]\n{line}\n");
        Scatter().IsRefused("job.toml", place, cause);
        Assert.False(Path.Exists(workspace.Out));
    }

    [Theory]
    [InlineData("[scatter]\ncurve = true", "200", "too few samples for B1: fewer than 10")]
    [InlineData("[scatter]\ncurve = true", "50", "too few samples for B1, B10, B90")]
    [InlineData("", "1000", "no [scatter] section")]
    [InlineData("[scatter]\ncurve = false", "1000", "every vehicle is the same")]
    [InlineData("[analysis]\nsurvival = 0.9\n[scatter]\ncurve = true", "1000", "'survival' is not applied")]
    [InlineData("[scatter]\ndiameter = { distribution = \"normal\", cov = 0.15 }", "1000", "nugget is not checked")]
    [InlineData("[scatter]\nthickness = { distribution = \"lognormal\", cov = 0.4 }", "1000", "far more than is usual")]
    public void Doubtful_settings_are_warned_about(string lines, string samples, string warning)
    {
        workspace.Append("job.toml", lines + "\n");
        Assert.Contains(warning, Scatter("--samples", samples, "--quiet").Succeeds().Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Scatter_does_not_clear_away_a_calibration()
    {
        Workspace.Command("calibrate", Repository.Dataset("tests/varghese2011.csv"), "--starts", "16", "--out", workspace.Out).Succeeds();
        Scatter().IsRefused("summary.json", "choose another --out");
        Assert.True(File.Exists(workspace["out/material.toml"]));
    }

    [Fact]
    public void Too_few_samples_leave_an_interval_open()
    {
        using var job = Workspace.WithSmallJob();
        Workspace.Command("scatter", job["job.toml"], "--samples", "20", "--out", job.Out).Succeeds();
        Assert.Equal(
            (0, double.PositiveInfinity),
            (job.Result("joint_life.parquet", "b1_low")[0], job.Result("joint_life.parquet", "b90_high")[0])
        );
    }

    public void Dispose() => workspace.Dispose();

    private Outcome Scatter(params string[] options) =>
        Workspace.Command(["scatter", workspace["job.toml"], "--out", workspace.Out, "--device", "cpu", .. options]);
}
