using System.Text;

namespace JointFatigue.Tests.Formats;

public sealed class JobTests : IDisposable
{
    // Joint A at 1000 N: 1000 × (1 / (5π) + 0.6 × 1.872 × 0.5 / 5).
    private const double Range = 175.98198;

    // 100 repeats, below the steel curve's knee of 289.866 MPa.
    private static readonly double Damage = 100 / (1e6 * Math.Pow(Range / (2900 * Math.Pow(1e6, -0.1667)), -1 / 0.09091));

    private readonly Workspace workspace = Workspace.WithSmallJob();

    [Fact]
    public void The_small_job_gives_the_damage_worked_by_hand_and_no_warning()
    {
        Assert.Equal(new Outcome(0, "", ""), workspace.Run("--quiet"));
        var worst = workspace.Result("joints.parquet")[0];
        Assert.Equal(["joint", "damage", "life", "site", "angle_deg", "max_range", "worst_event", "screened"], worst.Keys);
        Assert.Equal<object?>(
            ["A", "sheet1", 180.0, "road", 0],
            [worst["joint"], worst["site"], worst["angle_deg"], worst["worst_event"], worst["screened"]]
        );
        Close.Damages([Damage, 1 / Damage, Range], [(double)worst["damage"]!, (double)worst["life"]!, (double)worst["max_range"]!], 1e-5);
    }

    [Theory]
    [InlineData("FLOAT")]
    [InlineData("DOUBLE")]
    [InlineData("SMALLINT")]
    [InlineData("INTEGER")]
    [InlineData("BIGINT")]
    [InlineData("UINTEGER")]
    [InlineData("DECIMAL(9, 2)")]
    [InlineData("VARCHAR")]
    public void Parquet_loads_of_any_numeric_type_are_read_across_row_groups(string type)
    {
        workspace.WriteParquet(
            "loads.parquet",
            $"SELECT now() AS time, (i % 2 * 1000)::{type} AS pull, [i] AS spare FROM range(9000) t(i)",
            ", ROW_GROUP_SIZE 2048"
        );
        workspace.Replace("job.toml", "loads.csv", "loads.parquet");
        Close.To(4500 * Damage, workspace.Damages()[0], 1e-5);
    }

    [Fact]
    public void Integer_joints_and_cases_match_between_Parquet_and_CSV_and_stay_integers()
    {
        workspace.Replace("joints.csv", "A,", "17,");
        workspace.Replace("joints.csv", "B,", "9007199254740993,");
        workspace.Replace("loads.csv", "pull", "101");
        workspace.WriteParquet(
            "forces.parquet",
            $"SELECT * REPLACE (CASE joint WHEN 'A' THEN 17 ELSE 9007199254740993 END AS joint, 101 AS \"case\") FROM '{workspace["forces.csv"]}' ORDER BY fx"
        );
        workspace.Replace("job.toml", "forces.csv", "forces.parquet");
        Close.To(Damage, workspace.Damages()[0], 1e-5);
        Assert.Equal<object?>([17L, 9007199254740993L], workspace.Result("joints.parquet").Select(row => row["joint"]));
    }

    [Fact]
    public void Joint_numbers_written_as_floats_match()
    {
        workspace.Replace("joints.csv", "A,", "12,");
        workspace.Replace("forces.csv", "A,", "1.200e+01,");
        Close.To(Damage, workspace.Damages()[0], 1e-5);
    }

    [Theory]
    [InlineData("Joint;Diameter;T1;T2\r\nA;5,0;1,000;1\r\n;;;\r\nB;6;1,5;1,5\r\n", "utf-8")]
    [InlineData("sep=;\njoint;diameter;t1;t2\nA;5.000;1;1\nB;6;1.5;1.5\n", "utf-8")]
    [InlineData("joint\tdiameter\tt1\tt2\nA\t5\t1\t1\nB\t6\t1.5\t1.5\n", "utf-16")]
    [InlineData("# exported\n\n t2 , \"joint\", t1, diameter,\n 1.0 , \"A\", 1e0, +5,\n1.5,B,1.5,6,\n\n", "utf-16BE")]
    public void Text_tables_are_read_in_common_dialects(string text, string encoding)
    {
        double[] expected = workspace.Damages();
        File.WriteAllText(workspace["joints.csv"], text, Encoding.GetEncoding(encoding));
        Assert.Equal(expected, workspace.Damages());
    }

    [Theory]
    [InlineData("channels = { pull = \"other\" }", 1000)]
    [InlineData("channels = { pull = { name = \"kN\", scale = 1000 } }", 1000)]
    [InlineData("channels = { pull = { scale = 2 } }", 400)]
    [InlineData("channels = { pull = false }", 0)]
    [InlineData("channels = { pull = { scale = 0, offset = 50 } }", 0)]
    public void A_channel_map_chooses_and_scales_a_column(string map, double load)
    {
        workspace.Write("loads.csv", "PULL,other,kN\n0,0,0\n200,1000,1\n");
        workspace.Append("job.toml", map + "\n");
        workspace.Run().Succeeds();
        Close.To(Range * load / 1000, workspace.Result("joints.parquet", "max_range")[0], 1e-6);
    }

    [Fact]
    public void An_offset_moves_the_mean()
    {
        // Fully reversed: S = 2a / (1 + M).
        workspace.Append("job.toml", "channels = { pull = { offset = -500 } }\n");
        Close.To(Damage * Math.Pow(1.1, -1 / 0.09091), workspace.Damages()[0], 1e-5);
    }

    [Fact]
    public void Each_sheet_takes_its_own_material_from_the_job_or_a_file()
    {
        workspace.Write("joints.csv", "joint,diameter,t1,t2,material,material2\nA,5,1,1,Steel,weak\nB,6,1.5,1.5,steel,\n");
        workspace.Write("fit/weak.toml", "format_version = 1\nbase = \"steel\"\nsheet = { sri1 = 1000, b1 = -0.25, nc1 = 1e9 }\n");
        workspace.Append("job.toml", "[analysis]\nsurvival = 0.9\n[materials.weak]\nfile = \"fit/weak.toml\"\nbending = { factor = 0 }\n");

        Close.To(100 * Math.Pow(1 / (5 * Math.PI), 4) * 2.647964, workspace.Damages()[0], 1e-5);
        Assert.Equal("sheet2", workspace.Result("joints.parquet")[0]["site"]);
        Assert.Contains(workspace.Json("run.json")["inputs"]!.AsArray(), input => (string?)input!["role"] == "material");
    }

    [Theory]
    [InlineData("joints.csv", "A,5,1,1", "A,0.005,0.001,0.001", "joint A: sizes look like metres")]
    [InlineData("forces.csv", "A,2,pull,-1", "A,2,pull,1", "joint A: the forces on the two sheets are out of balance")]
    [InlineData("forces.csv", "-1,0,0,0,0.75", "-1,0,0,0,-0.75", "joint B: the forces on the two sheets are out of balance")]
    [InlineData("loads.csv", "1000", "20000", "joint A: a stress range exceeds the curve's sri1")]
    [InlineData(
        "joints.csv",
        "t2\nA,5,1,1\nB,6,1.5,1.5",
        "t2,kind\nA,5,1,1,weld\nB,6,1.5,1.5,Rivet",
        "joint B: a rivet is assessed with a generic spot-weld curve; calibrate"
    )]
    [InlineData(
        "joints.csv",
        "t2\nA,5,1,1\nB,6,1.5,1.5",
        "t2,materal\nA,5,1,1,x\nB,6,1.5,1.5,x",
        "column 'materal' is ignored; did you mean 'material'?"
    )]
    [InlineData("joints.csv", "B,6,1.5,1.5\n", "", "joint B: has forces in")]
    [InlineData("loads.csv", "0.5,", "2,", "line 4: time goes backwards")]
    [InlineData("loads.csv", "1,0,7\n", "1,0,7", "line 4: the last line has no line end")]
    public void Doubtful_input_is_warned_about_on_the_terminal_and_in_the_record(
        string file,
        string old,
        string replacement,
        string warning
    )
    {
        workspace.Replace(file, old, replacement);
        Assert.Contains(warning, workspace.Run("--quiet").Succeeds().Errors, StringComparison.Ordinal);
        Assert.Contains(workspace.Json("run.json")["warnings"]!.AsArray(), entry =>
            ((string)entry!).Contains(warning, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_list_of_tables_goes_on_after_other_tables()
    {
        using var job = Workspace.WithSmallJob();
        double once = job.Damages()[0];
        job.Append(
            "job.toml",
            """
            [[sweep.vary]]
            diameter = [4, 6]
            [analysis]
            [[events]]
            name = "again"
            loads = "loads.csv"
            repeats = 200
            [materials.steel]
            [events.channels]
            pull.scale = 1
            [[sweep.vary]]
            t1 = [1, 2, 3]
            """
        );
        Close.To(3 * once, job.Damages()[0], 1e-12);
        Workspace.Command("sweep", job["job.toml"], "--out", job["sweep"]).Succeeds();
        Assert.Equal(1 + (2 * 3), Workspace.Numbers(job["sweep/layouts.parquet"], "life").Length);

        job.Append("job.toml", "\n[events.repeats]\n");
        job.Run().IsRefused("job.toml", "already defined");
    }

    public void Dispose() => workspace.Dispose();
}
