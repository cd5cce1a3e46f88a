using System.Globalization;
using JointFatigue.Formats;
using JointFatigue.Studies.Sweep;

namespace JointFatigue.Tests.Formats;

/// <summary>Tables of force histories, against the numbers that were written and against the same job as unit cases and loads.</summary>
public sealed class ForceHistoryTests : IDisposable
{
    private const string Header = "joint,sheet,time,fx,fy,fz,mx,my\n",
        Road = "[[events]]\nname = 'road'\nloads = 'loads.csv'\nrepeats = 100\n",
        KerbAsLoads = "[[events]]\nname = 'kerb'\nloads = 'kerb.csv'\nrepeats = 20\n",
        KerbAsForces = "[[events]]\nname = 'kerb'\nforces = 'history.csv'\nrepeats = 20\n",
        Tables = "joints = 'joints.csv'\nforces = 'forces.csv'\n",
        Variants = "[[sweep.vary]]\ndiameter = [4, 7]\nt1 = [1.2]\nmaterial = ['steel', 'aluminium']\n";

    private readonly Workspace workspace = Workspace.WithSmallJob();

    public ForceHistoryTests()
    {
        int[] pull = [.. Enumerable.Range(0, 60).Select(step => (step * step * 37 % 1500) - 400)];
        workspace.Write("kerb.csv", "pull\n" + string.Concat(pull.Select(load => $"{load}\n")));
        var rows =
            from step in pull.Index()
            from joint in ((string Name, double Arm)[])[("A", 0.5), ("B", 0.75)]
            from sheet in (int[])[1, 2]
            select string.Create(
                CultureInfo.InvariantCulture,
                $"{joint.Name},{sheet},{step.Index},{(3 - (2 * sheet)) * step.Item},0,0,0,{joint.Arm * step.Item}\n"
            );
        workspace.Write("history.csv", Header + string.Concat(rows));
    }

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("t, j, s", "csv")]
    [InlineData("j DESC, s, t DESC", "parquet")]
    [InlineData("hash(j, s, t)", "parquet")]
    public void Every_value_of_a_long_table_is_read_back_whatever_the_order_of_its_rows(string order, string format)
    {
        const int Steps = 35_001;
        Workspace.Query(
            "COPY (SELECT chr(65 + j::INT) AS joint, s AS sheet, t / 8 - 5 AS time, "
                + "v AS fx, v + 1 AS fy, v + 2 AS fz, v + 3 AS mx, v + 4 AS my "
                + $"FROM (SELECT *, 20 * t + 10 * j + 5 * (s - 1) AS v FROM range(3) a(j), range(1, 3) b(s), range({Steps}) c(t)) "
                + $"ORDER BY {order}) TO '{workspace[$"long.{format}"]}'"
        );
        using var job = Job.Read(workspace.Write("job.toml", $"{Tables}{Road}[[events]]\nforces = 'long.{format}'\n{KerbAsLoads}"));
        Assert.Contains(job.Warnings, warning => warning is { Code: "unused_input", Joints: ["C"] });
        foreach (var (j, name) in ((string[])["A", "B"]).Index())
        {
            var history = job.Events[1].ForceHistories![name];
            Assert.Equal(Steps, history.Steps);
            foreach (var (first, steps) in ((int, int)[])[(0, Steps), (2048, 2048), (2000, 100), (34_816, 185)])
            {
                var read = new float[10 * steps];
                history.Read(first, steps, read, steps);
                float[] written = [.. read.Select((_, i) => (20f * (first + (i % steps))) + (10 * j) + (i / steps))];
                Assert.True(written.AsSpan().SequenceEqual(read), $"joint {name}, from step {first}");
            }
        }
    }

    [Theory]
    [InlineData("A,1,7,", "C,1,7,", "no row for joint 'A', sheet 1, at time 7")]
    [InlineData("A,1,59,", "C,1,59,", "no row for joint 'A', sheet 1, at time 59")]
    [InlineData("B,1,59,", "C,1,59,", "no row for joint 'B', sheet 1, at time 59")]
    [InlineData("B,2,59,", "C,2,59,", "no row for joint 'B', sheet 2, at time 59")]
    [InlineData("B,2,0,", "B,2,0.5,", "no row for joint 'B', sheet 2, at time 0")]
    [InlineData("B,2,0,", "A,1,0,", "line 5: this joint, sheet and time are a duplicate of line 2")]
    [InlineData("B,2,0,", "B,3,0,", "must be 1 or 2")]
    [InlineData("B,2,0,400", "B,2,0,1e40", "at most 1e30")]
    [InlineData("B,2,0,", ",2,0,", "the value is missing")]
    public void A_wrong_row_is_named(string old, string replacement, string cause)
    {
        workspace.Replace("history.csv", old, replacement);
        workspace.Write("job.toml", Tables + KerbAsForces);
        workspace.Run().IsRefused("history.csv", cause);
    }

    [Fact]
    public void The_rows_of_a_joint_that_is_not_assessed_are_not_checked()
    {
        workspace.Append("history.csv", "C,3,0,1e40,0,0,0,0\n");
        Close.Damages(Study("run", Tables + KerbAsLoads, "damage"), Study("run", Tables + KerbAsForces, "damage"), 1e-5);
    }

    [Theory]
    [InlineData("B,2,59,", "B,2,59,3000,0,0,0,0\nC,2,59,", true)]
    [InlineData("B,2,0,400,", "B,2,0,410,", false)]
    public void One_step_that_is_out_of_balance_gets_a_warning(string old, string replacement, bool warned)
    {
        workspace.Replace("history.csv", old, replacement);
        using var job = Job.Read(workspace.Write("job.toml", Tables + KerbAsForces));
        var warnings = Assessed(job).WarningDetails;
        Assert.Equal(warned ? "B" : "", string.Concat(warnings.Where(one => one.Code == "out_of_balance").SelectMany(one => one.Joints)));
    }

    [Theory]
    [InlineData(Road)]
    [InlineData("")]
    public void The_peak_load_is_that_of_the_same_loads(string other)
    {
        double[] Peaks(string kerb)
        {
            string steel = "[materials.steel]\nbase = 'steel'\n[materials.steel.strength]\nyield_strength = 200\n";
            using var job = Job.Read(workspace.Write("job.toml", Tables + other + kerb + steel));
            return [.. Assessed(job).Strengths.Select(weld => weld.PeakLoad)];
        }

        Assert.Equal(2, Peaks(KerbAsLoads).Length);
        Close.Damages(Peaks(KerbAsLoads), Peaks(KerbAsForces), 1e-6);
    }

    [Theory]
    [InlineData(1e-4, "--exact")]
    [InlineData(0.02, "--seed=1")]
    public void Scatter_gives_the_lives_of_the_same_loads(double tolerance, string option)
    {
        const string Sources =
            "[scatter]\ncurve = true\ndiameter = { distribution = 'normal', cov = 0.06 }\n"
            + "load = { distribution = 'lognormal', cov = 0.2 }\n";
        double[] Lives(string kerb, string how, string threads) =>
            Study("scatter", Tables + Road + kerb + Sources, "b10", "--samples", "200", how, "--threads", threads);

        double[] found = Lives(KerbAsForces, option, "1");
        Close.Damages(Lives(KerbAsLoads, "--exact", "1"), found, tolerance);
        Assert.Equal(found, Lives(KerbAsForces, option, "3"));
    }

    [Fact]
    public void Channel_scatter_leaves_force_histories_alone_and_says_so()
    {
        const string Sources = "[scatter]\ncurve = false\nchannel = { distribution = 'lognormal', cov = 0.2 }\n";
        double[] damages = Study("run", Tables + KerbAsLoads, "damage");
        double[] lives = Study("scatter", Tables + KerbAsForces + Sources, "b10", "--samples", "200");
        Close.Damages(damages.Select(damage => 1 / damage), lives, 1e-4);
        Assert.Contains("no channels", workspace.Json("summary.json").ToJsonString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Tables + Road, Tables + Road)]
    [InlineData(Tables, "joints = 'joints.csv'\n")]
    public void A_sweep_gives_the_damages_and_least_diameters_of_the_same_loads(string ofLoads, string ofForces)
    {
        double[] expected = Study("sweep", ofLoads + KerbAsLoads + Variants, "damage", "--no-screen", "--target-life", "20");
        object?[] least = [.. workspace.Result("joints.parquet").Select(row => row["min_diameter"])];
        double[] found = Study("sweep", ofForces + KerbAsForces + Variants, "damage", "--target-life", "20", "--threads", "1");
        Assert.Equal(10, found.Length);
        Close.Damages(expected, found, 1e-5);
        Assert.Equal(least, workspace.Result("joints.parquet").Select(row => row["min_diameter"]));
        Assert.Equal(found, Study("sweep", ofForces + KerbAsForces + Variants, "damage", "--target-life", "20", "--threads", "3"));
    }

    [Fact]
    public void Two_solved_layouts_cannot_share_a_force_history()
    {
        using (var job = Job.Read(workspace.Write("job.toml", "joints = 'joints.csv'\n" + KerbAsForces)))
        {
            Layout[] layouts = [new("wide", job.Joints), new("narrow", job.Joints)];
            var refusal = Assert.ThrowsAny<ArgumentException>(() => Fatigue.Sweep(layouts, job.Events));
            Assert.Contains("those of layout 'wide'", refusal.Message, StringComparison.Ordinal);
        }

        workspace.Write("joints.csv", "layout,joint,diameter,t1,t2\nwide,A,5,1,1\nwide,B,6,1.5,1.5\nnarrow,A,5,1,1\n");
        Workspace.Command("sweep", workspace["job.toml"], "--out", workspace.Out).IsRefused("job.toml", "has 2 layouts");
    }

    [Fact]
    public void Joints_cannot_be_removed_under_force_histories()
    {
        workspace.Write("job.toml", Tables + Road + KerbAsForces);
        Workspace.Command("sweep", workspace["job.toml"], "--out", workspace.Out, "--each-missing").IsRefused("cannot be updated");
    }

    private static Assessment Assessed(Job job) => Fatigue.Assess(job.Joints, job.Events, options: new() { Device = Device.Cpu });

    private double[] Study(string command, string job, string column, params string[] options)
    {
        if (Directory.Exists(workspace.Out))
            Directory.Delete(workspace.Out, recursive: true);
        Workspace.Command([command, workspace.Write("job.toml", job), "--out", workspace.Out, "--device", "cpu", .. options]).Succeeds();
        return workspace.Result(command == "scatter" ? "joint_life.parquet" : "joints.parquet", column);
    }
}
