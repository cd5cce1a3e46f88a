using System.Security.Cryptography;

namespace JointFatigue.Tests.Formats;

public sealed class ResultTests : IDisposable
{
    private readonly Workspace workspace = Workspace.WithSmallJob();

    [Fact]
    public void The_record_names_the_version_device_settings_and_input_hashes()
    {
        workspace.Append("job.toml", "[analysis]\nresidue = \"half\"\n");
        workspace.Run("--threads", "3").Succeeds();

        var record = workspace.Json("run.json");
        Assert.Equal(
            (1, "cpu", "half", 3),
            (
                (int)record["format_version"]!,
                (string?)record["device"],
                (string?)record["settings"]!["residue"],
                (int)record["settings"]!["threads"]!
            )
        );
        Assert.Matches(@"^\d+\.\d+\.\d+", (string?)record["version"]);
        Assert.Equal(
            ((string[])["job.toml", "joints.csv", "forces.csv", "loads.csv"]).Select(file =>
                Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(workspace[file])))
            ),
            record["inputs"]!.AsArray().Select(input => (string?)input!["sha256"])
        );
        Assert.Equal("1", Workspace.Query($"SELECT decode(value) AS v FROM parquet_kv_metadata('{workspace.Out}/joints.parquet')")[0]["v"]);
    }

    [Fact]
    public void CSV_and_Parquet_hold_the_same_numbers()
    {
        string[] tables = ["joints", "events", "angles", "spectrum"];
        workspace.Run("--all-angles", "--spectrum", "A,B").Succeeds();
        var parquet = tables.Select(table => workspace.Result($"{table}.parquet", "damage")).ToList();
        workspace.Run("--all-angles", "--spectrum", "A", "--spectrum", "B", "--format", "csv").Succeeds();
        Assert.Equal(parquet, tables.Select(table => workspace.Result($"{table}.csv", "damage")));
        Assert.Equal([2, 2, 144, 2], parquet.Select(damages => damages.Length));
    }

    [Fact]
    public void Damage_by_event_adds_up_and_names_the_worst()
    {
        workspace.Append("job.toml", "[[events]]\nname = \"often\"\nloads = \"loads.csv\"\nrepeats = 300\n");
        workspace.Run().Succeeds();
        Close.Damages([0.25, 0.75, 0.25, 0.75], workspace.Result("events.parquet", "share"), 1e-12);
        Assert.Equal("often", workspace.Result("joints.parquet")[0]["worst_event"]);

        workspace.Append("job.toml", "channels = { pull = { offset = 1000 } }\n[analysis]\ncounting = \"sequence\"\n");
        double total = workspace.Damages()[0];
        Assert.Equal<object?>(
            ["road", "often", "(between events)"],
            workspace.Result("events.parquet").Take(3).Select(row => row["event"])
        );
        Close.To(total, workspace.Result("events.parquet", "damage").Take(3).Sum(), 1e-12);
    }

    [Fact]
    public void A_screened_joint_carries_its_bound_and_no_hotspot()
    {
        double[] exact = workspace.Damages();
        double[] screened = workspace.Damages("--screen", $"{exact[0] / 2}", "--all-angles");

        Assert.Equal(exact[0], screened[0]);
        Assert.InRange(screened[1], exact[1], exact[0] / 2);
        var row = workspace.Result("joints.parquet")[1];
        Assert.Equal<object?>(
            [1, null, null, null, null],
            [row["screened"], row["site"], row["angle_deg"], row["max_range"], row["worst_event"]]
        );
        Assert.Equal(72, workspace.Result("angles.parquet").Count);
    }

    [Fact]
    public void Names_stay_text_in_a_spreadsheet_and_unchanged_in_Parquet()
    {
        foreach (string file in (string[])["joints.csv", "forces.csv"])
        {
            workspace.Replace(file, "A,", "=1+1,");
            workspace.Replace(file, "B,", "\"Längsträger, \"\"links\"\"\",");
        }

        workspace.Run().Succeeds();
        Assert.Equal<object?>(["=1+1", "Längsträger, \"links\""], workspace.Result("joints.parquet").Select(row => row["joint"]));
        workspace.Run("--format", "csv").Succeeds();
        Assert.Equal<object?>(["'=1+1", "Längsträger, \"links\""], workspace.Result("joints.csv").Select(row => row["joint"]));
    }

    [Fact]
    public void A_new_run_replaces_the_earlier_results_and_nothing_else()
    {
        workspace.Run("--all-angles").Succeeds();
        workspace.Write("out/notes.txt", "mine");
        workspace.Run("--format", "csv").Succeeds();
        Assert.Equal(
            ["events.csv", "joints.csv", "notes.txt", "report.html", "run.json"],
            Directory.GetFileSystemEntries(workspace.Out).Select(Path.GetFileName).Order()
        );
    }

    [Fact]
    public void A_refused_run_leaves_the_earlier_results_whole()
    {
        workspace.Run().Succeeds();
        var before = Snapshot();
        workspace.Replace("loads.csv", "1000", "NaN");
        workspace.Run().IsRefused("loads.csv");
        Assert.Equal(before, Snapshot());

        List<byte[]> Snapshot() => [.. Directory.GetFileSystemEntries(workspace.Out).Order().Select(File.ReadAllBytes)];
    }

    [Fact]
    public void Results_never_overwrite_the_input_joints_table()
    {
        string before = File.ReadAllText(workspace["joints.csv"]);
        Workspace
            .Command("run", workspace["job.toml"], "--format", "csv", "--out", workspace["."])
            .IsRefused("joints.csv", "choose another --out");
        Assert.Equal(before, File.ReadAllText(workspace["joints.csv"]));
    }

    [Fact]
    public void A_folder_that_cannot_be_made_is_refused() =>
        Workspace.Command("run", workspace["job.toml"], "--out", workspace["loads.csv/results"]).IsRefused("cannot be written");

    public void Dispose() => workspace.Dispose();
}
