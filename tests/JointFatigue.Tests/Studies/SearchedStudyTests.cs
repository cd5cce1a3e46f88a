using JointFatigue.Benchmarking.Synthetic;
using JointFatigue.Studies.Scatter;
using JointFatigue.Studies.Sweep;

namespace JointFatigue.Tests.Studies;

/// <summary>Studies that are large enough to search for the worst angle, against counting all angles.</summary>
public class SearchedStudyTests
{
    [Fact]
    public void A_run_writes_the_tables_of_all_angles_from_a_third_of_the_samples()
    {
        using var workspace = new Workspace();
        Workspace.Command("generate", "--joints", "150", "--channels", "6", "--steps", "60000", "--out", workspace["job"]).Succeeds();

        var (all, searched) = (Run("--all-angles"), Run("--threads", "3"));

        Assert.Equal(all.Tables, searched.Tables);
        Assert.Equal(150.0 * 2 * 36 * 60_000, all.Computed);
        Assert.InRange(searched.Computed / all.Computed, 0.1, 1 / 3.0);

        (string Tables, double Computed) Run(params string[] options)
        {
            string[] common = ["--out", workspace.Out, "--device", "cpu", "--format", "csv", "--no-report"];
            Workspace.Command(["run", workspace["job/job.toml"], .. common, .. options]).Succeeds();
            return (
                File.ReadAllText(workspace["out/joints.csv"]) + File.ReadAllText(workspace["out/events.csv"]),
                (double)workspace.Json("run.json")["computed_samples"]!
            );
        }
    }

    [Fact]
    public void A_sweep_has_each_layout_s_damage_at_all_angles()
    {
        var body = new SyntheticBody { Joints = 300, Channels = 6 };
        LoadEvent[] events = [new("e", LoadHistory.FromChannels(body.LoadsOf(0).Next(30_000)))];
        Layout[] layouts = [.. body.MakeJoints().Chunk(3).Select((joints, i) => new Layout($"{i}", joints))];

        var sweep = Fatigue.Sweep(
            layouts,
            events,
            null,
            new()
            {
                Screen = false,
                Diameters = [],
                Device = Device.Cpu,
            }
        );

        var all = Fatigue.Assess([.. body.MakeJoints()], events, null, new() { AllAngles = true, Device = Device.Cpu });
        var damages = all.Joints.ToDictionary(joint => joint.Joint, joint => joint.Damage);
        Assert.Equal(
            layouts.Select(layout => layout.Joints.Max(joint => damages[joint.Name])).Order(),
            sweep.Layouts.Select(layout => layout.Damage).Order()
        );
        Assert.InRange(sweep.ComputedSamples / sweep.StressSamples, 0.1, 1 / 3.0);
    }

    [Fact]
    public void A_vehicle_s_damage_is_that_of_its_worst_ring_on_that_ring_s_own_scattered_curve()
    {
        var body = new SyntheticBody
        {
            Joints = 1,
            Channels = 4,
            Spread = 0,
        };
        var sheet = new Sheet(1.2, Material.Steel);
        var wide = sheet with { Material = Material.Steel with { SheetCurve = Material.Steel.SheetCurve with { Se = 1.5 } } };
        var joint = new KeyedJoint(body.MakeJoints().Single() with { Sheet1 = sheet, Sheet2 = wide }, NameKey.Of("j"));
        var duty = Duty.Of([new("e", LoadHistory.FromChannels(body.LoadsOf(0).Next(40_000)))], new());
        var fleet = new Fleet(new(0, new(Distribution.Normal, 0.06)), ["1", "2", "3", "4"], 200, 1);
        var engine = Backend.Portable.Open(2);
        var recounter = new Recounter(engine, duty, new(), fleet, default) { SharesForces = true };

        float[] found = [.. recounter.LogDamages(Enumerable.Range(0, 200).Select(sample => (joint, sample)))];

        Assert.InRange(engine.Samples / recounter.StressSamples, 0.05, 0.4);
        foreach (
            var (sample, rings) in recounter.Count(Enumerable.Range(0, 30).Select(sample => recounter.Rings(joint, sample)), duty).Index()
        )
        {
            double z = fleet.Draw(joint.Key, sample).Curve.Value;
            Assert.Equal(rings.Max(at => Math.Log2(at.Damage.Damage * Math.Pow(10, -z * at.Ring.Law.Curve.Se))), found[sample], 1e-4);
        }
    }
}
