using System.Text;

namespace JointFatigue.Tests.Nastran;

public sealed class ImportTests : IDisposable
{
    private const string Grid13 = "GRID    13              10.     10.     1.5\n",
        Bush = "CBUSH   23      23      3       13      1.      0.      0.\n";

    private readonly Workspace workspace = new();

    public static TheoryData<string> Formats => ["op2", "64.op2", "big.op2", "big64.op2", "op2.gz", "f06", "pch", "h5"];

    public void Dispose() => workspace.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_format_and_element_gives_the_forces_of_statics(string format)
    {
        workspace
            .Import(
                format: format,
                blocks:
                [
                    .. LapModel.Case(subcase: 7),
                    .. LapModel.Case(-2, approach: 2, subcase: 8, step: 1),
                    .. LapModel.Case(3, approach: 2, subcase: 8, step: 2),
                ]
            )
            .Succeeds();
        HasTheLoad(format == "h5" ? 2 : 5, [1, -2, 3]);
        Assert.Equal(
            ["7", "mode1", "mode2"],
            Workspace.Query($"SELECT DISTINCT \"case\" FROM '{workspace["forces.parquet"]}' ORDER BY 1").Select(row => row["case"])
        );
        Assert.DoesNotContain("balance", workspace.Run().Succeeds().Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Sizes_and_materials_come_from_the_deck()
    {
        Assert.Equal("", workspace.Import().Succeeds().Errors);
        Assert.Equal([4.5, 4, 4, 5.2, 4.8], Joints("diameter"));
        Assert.Equal([0, 10, 10, 5, 5], Joints("x"));
        Assert.All(Joints("z"), z => Assert.Equal(0.75, z, 12));
        var sheets = Assert.Single(Workspace.Query($"SELECT DISTINCT t1, t2, material, material2 FROM '{workspace["joints.parquet"]}'"));
        Assert.Equal([1.0, 2.0, "steel", "aluminium"], sheets.Values);
    }

    [Theory]
    [InlineData(".3 ", 3.5)]
    [InlineData(".8 ", 4)]
    [InlineData("1.2", 5)]
    [InlineData("2. ", 5.5)]
    [InlineData("3. ", 6)]
    public void Without_a_property_the_thinner_sheet_gives_the_diameter(string thickness, double diameter)
    {
        workspace
            .Import(Changed("1       1.      1\nPSHELL  2       2       2.", $"1       {thickness}     1\nPSHELL  2       2       4."))
            .Succeeds();
        Assert.Equal(diameter, Joints("diameter")[1]);
    }

    [Theory]
    [InlineData(Grid13, "grid,13,,10.,1.+1,.15e1 $ Schweißpunkt\n")]
    [InlineData(Grid13, "Grid\t13\t\t10.\t10.\t1.5D0\n")]
    [InlineData(Grid13, "GRID*   13                              10.             10.             *G\n$ between\n*G      1.5\n")]
    [InlineData(Grid13, "GRID*,13,,10.,10.\n*,1.5\n")]
    [InlineData(Grid13, "include 'parts/\n  grid.inc'\n")]
    [InlineData(Grid13, "GRID,13,5,0.,1.,2.\nCORD2R,5,,11.,10.,-.5,11.,10.,9.,+\n+,11.,20.,0.\n")]
    [InlineData(Grid13, "GRID,13,5,10.,90.,1.5\nCORD1C,5,2,12,31\nGRID,31,,20.,0.,0.\n")]
    [InlineData(Grid13, "GRID,13,6,10.,90.,90.\nCORD2S,6,5,0.,0.,1.5,0.,0.,3.\n,1.,0.,0.\nCORD2R,5,,10.,0.,0.,10.,0.,1.\n,11.,0.,0.\n")]
    [InlineData(Bush, "CBUSH,23,23,3,13,40\nGRID,40,,50.,10.,3.\n")]
    [InlineData(Bush, "CBUSH,23,23,3,13,,,,7\nCORD2R,7,,0.,0.,0.,0.,1.,0.\n,0.,0.,1.\n")]
    [InlineData(Bush, "CBUSH,23,23,3,13,1.,0.,0.\n,,0,0.,0.,.75\n")]
    [InlineData(
        Bush,
        "CBUSH,23,23,41,42,1.,0.,0.\nGRID,41,,10.,10.,0.\nGRID,42,,10.,10.,1.5\nRBE2,51,41,123456,3,4\nRBE3,52,,42,123456,1.,123,13,14\n"
    )]
    [InlineData("ELEMID  ", "PARTPAT ")]
    [InlineData(
        "ELEMID                                  +W\n+W      1       2",
        "GRIDID                  QQ              +W\n+W      1       2       3       4\n        11      12      13      14"
    )]
    [InlineData("30      ELEMID                                  +W\n+W      1       2", "        ALIGN   3       13")]
    [InlineData("ELEM    1", "PROP    1")]
    public void The_form_of_an_entry_changes_nothing(string old, string replacement)
    {
        workspace.Write("parts/grid.inc", "INCLUDE \"deeper.inc\"\n");
        File.WriteAllBytes(workspace["parts/deeper.inc"], Encoding.Latin1.GetBytes("$ größer\n" + Grid13));
        workspace.Import(Changed(old, replacement).Replace("\n", "\r\n", StringComparison.Ordinal)).Succeeds();
        HasTheLoad(5, [1]);
        Assert.Equal([10, 10, 0.75], ((string[])["x", "y", "z"]).Select(axis => Math.Round(Joints(axis)[2], 9)));
        Assert.Equal([2, 2, 2, 2, 2], Joints("t2"));
    }

    [Theory]
    [InlineData("", "in,lbf")]
    [InlineData("DTI,UNITS,1,SLUG,LBF,INCH,SEC\n", null)]
    public void Units_are_converted(string entry, string? option)
    {
        workspace.Import(Changed("ENDDATA", entry + "ENDDATA"), options: option is null ? [] : ["--units", option]).Succeeds();
        Close.To(25.4, Joints("t1")[0], 1e-12);
        double[] force = LapModel.Forces(workspace["forces.parquet"])[1];
        Close.To(-10 * 4.448222, force[0], 1e-6);
        Close.To(-4 * 112.98483, force[3], 1e-6);
    }

    [Theory]
    [InlineData("--type", "cweld,CFAST", 24, 25)]
    [InlineData("--property", "21,23", 21, 23)]
    [InlineData("--elements", "22-23", 22, 23)]
    public void Connectors_are_chosen_and_the_rest_listed(string option, string value, double first, double second)
    {
        Assert.Contains("is not chosen", workspace.Import(options: [option, value]).Succeeds().Output, StringComparison.Ordinal);
        Assert.Equal([first, second], Joints("joint"));
        Assert.Equal(
            new double[] { 21, 22, 23, 24, 25 }.Except([first, second]),
            Workspace.Numbers(workspace["left_out.parquet"], "joint")
        );
    }

    [Fact]
    public void Options_supply_only_what_the_deck_lacks()
    {
        string deck = Changed("3       13      1.      0.      0.\n", "3       40      1.      0.      0.\nGRID,40,,10.,10.,1.5\n")
            .Replace("21      1       11", "21      1       4 ", StringComparison.Ordinal);
        string output = workspace.Import(deck).Succeeds().Output;
        Assert.Contains("CBUSH 23: no PSHELL gives a thickness at end B", output, StringComparison.Ordinal);
        Assert.Contains("CBAR 21: it runs along its shells", output, StringComparison.Ordinal);
        workspace.Import(deck, options: ["--thickness", "0.7", "--diameter", "9"]).Succeeds();
        Assert.Equal([1, 2, 0.7, 2, 2], Joints("t2"));
        Assert.Equal([4.5, 9, 9, 5.2, 4.8], Joints("diameter"));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_transient_solution_does_the_damage_of_the_same_history_superposed(string format)
    {
        double[] loads = [0, 40, -10, 25, 5, 60, -30, 0];
        workspace.Import(format: format, blocks: LapModel.Case()).Succeeds();
        workspace.Write("placeholder_loads.csv", $"time,1\n{string.Concat(loads.Select((load, i) => $"{i},{load}\n"))}");
        double[] superposed = workspace.Damages();
        using var transient = new Workspace();
        transient
            .Import(format: format, blocks: loads.SelectMany((load, i) => LapModel.Case(load, approach: 6, step: 0.25 * i)))
            .Succeeds();
        Assert.True(superposed[^1] > 1e-9);
        Close.Damages(superposed, transient.Damages("--spectrum-worst", "1"), 1e-5);
        Close.To(superposed[0], transient.Result("spectrum.parquet", "damage").Sum(), 1e-4);
        Workspace.Command("scatter", transient["job.toml"], "--out", transient["scatter"], "--samples", "20").Succeeds();
        Close.To(1 / superposed[0], Workspace.Numbers(transient["scatter/joint_life.parquet"], "nominal_life").Min(), 1e-5);
    }

    [Fact]
    public void An_entry_may_be_split_between_the_blocks_of_an_op2()
    {
        var beam = LapModel.Case().Single(block => block.ElementType == 2);
        workspace
            .Import(
                Changed("ENDDATA", "CBEAM,26,22,4,14,1.,0.,0.\nENDDATA"),
                "split.op2",
                [beam with { Entries = [beam.Entries[0], (26, beam.Entries[0].Values)] }]
            )
            .Succeeds();
        HasTheLoad(2, [1]);
    }

    [Theory]
    [InlineData("CBEAM   22 ", "CBEAM   29 ", "do not match the deck", "CBEAM 22")]
    [InlineData("CBEAM   22 ", "CBAR    22 ", "do not match the deck", "is a CBAR")]
    [InlineData("ENDDATA", "", "lap.bdf", "truncated")]
    [InlineData(Grid13, "INCLUDE 'lap.bdf'\n", "line 12", "loop")]
    [InlineData(Grid13, "INCLUDE 'gone.inc'\n", "line 12", "gone.inc")]
    [InlineData(Grid13, "", "grid 13", "not in the deck")]
    [InlineData(Grid13, "GRID,13,,10.,ten,1.5\n", "line 12", "not a number")]
    [InlineData(Grid13, Grid13 + "GRID,13,,0.,0.,0.\n", "line 13", "already used")]
    [InlineData(Grid13, "GRID,13,5,0.,0.,0.\nCORD1R,5,13,1,2\n", "coordinate system 5", "itself")]
    public void A_bad_deck_is_refused(string old, string replacement, string place, string cause)
    {
        workspace.Import(Changed(old, replacement)).IsRefused(place, cause);
        Assert.False(File.Exists(workspace["job.toml"]));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Truncated_results_are_refused(string format)
    {
        byte[] whole = LapModel.Results(format, LapModel.Case());
        foreach (int percent in (int[])[30, 55, 80, 93])
        {
            File.WriteAllBytes(workspace[$"cut.{format}"], whole[..(whole.Length * percent / 100)]);
            Workspace
                .Command("import", Repository.Data("nastran/lap.bdf"), workspace[$"cut.{format}"], "--out", workspace.Out)
                .IsRefused($"cut.{format}", "truncated");
        }
    }

    [Theory]
    [InlineData("OEF1X", 1004, "complex")]
    [InlineData("OES1X", 5, "no forces")]
    public void Results_without_real_forces_are_refused(string table, int code, string cause)
    {
        using (var stream = File.Create(workspace["other.op2"]))
            new Op2Writer(stream).Write(LapModel.Case(), table, code);
        Workspace
            .Command("import", Repository.Data("nastran/lap.bdf"), workspace["other.op2"], "--out", workspace.Out)
            .IsRefused("other.op2", cause);
    }

    [Fact]
    public void Steps_out_of_order_are_refused() =>
        workspace
            .Import(blocks: [.. LapModel.Case(approach: 6, step: 2), .. LapModel.Case(approach: 6, step: 1)])
            .IsRefused("element 21", "step 1 comes after");

    private static string Changed(string old, string replacement)
    {
        Assert.Contains(old, LapModel.Deck, StringComparison.Ordinal);
        return LapModel.Deck.Replace(old, replacement, StringComparison.Ordinal);
    }

    private double[] Joints(string column) => Workspace.Numbers(workspace["joints.parquet"], column);

    private void HasTheLoad(int joints, double[] factors)
    {
        var expected =
            from joint in Enumerable.Range(0, joints)
            from factor in factors
            from value in LapModel.OnSheet1.Concat(LapModel.OnSheet2)
            select factor * value;
        Close.Damages(expected, LapModel.Forces(workspace["forces.parquet"]).SelectMany(row => row), 1e-9);
    }
}
