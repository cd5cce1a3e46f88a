using JointFatigue.Formats;
using JointFatigue.Studies.Calibration;
using JointFatigue.Studies.Scatter;
using JointFatigue.Studies.Sweep;

namespace JointFatigue.Tests.Library;

/// <summary>The four studies, called as a program calls them.</summary>
public sealed class StudyCallTests
{
    private static readonly JointForces Unit = new(new(1, 0, 0, 0, 0.5), new(-1, 0, 0, 0, 0.5));
    private static readonly Joint Weld = new("W1", 5, new(1, Material.Steel), new(1, Material.Steel), [Unit]);
    private static readonly LoadEvent[] Road = [new("road", LoadHistory.FromChannels([0, 2000]), Repeats: 1000)];
    private static readonly CouponTest[] Tests =
    [
        .. new[] { (2000, 4e5), (2500, 9e4), (3000, 4e4), (3500, 1e4), (4000, 6e3), (4500, 2e3) }.Select(test => new CouponTest(
            5,
            1,
            Unit.OnSheet1,
            test.Item1,
            0.1,
            test.Item2
        )),
    ];

    public static TheoryData<string> Studies => ["assess", "scatter", "sweep", "calibrate"];

    [Theory]
    [MemberData(nameof(Studies))]
    public void A_study_reports_its_progress_to_the_end(string study)
    {
        var progress = new Listener();
        Run(study, progress);
        Assert.All(progress.Heard, step => Assert.InRange(step.Fraction, 0, 1));
        Assert.Equal(1, progress.Heard[^1].Fraction);
    }

    [Theory]
    [MemberData(nameof(Studies))]
    public void A_study_can_be_cancelled(string study) =>
        Assert.ThrowsAny<OperationCanceledException>(() => Run(study, cancellation: new(canceled: true)));

    [Theory]
    [MemberData(nameof(Studies))]
    public void A_study_refuses_to_run_on_no_threads(string study) => Refused("threads", () => Run(study, threads: 0));

    [Fact]
    public void Bad_arguments_are_refused_by_name()
    {
        Refused("W1", () => Fatigue.Assess([Weld with { Diameter = -5 }], Road));
        Refused("W1", () => Fatigue.Scatter([Weld with { UnitForces = [Unit, Unit] }], Road));
        Refused("samples", () => Fatigue.Scatter([Weld], Road, options: new() { Samples = 1 }));
        Refused("diameter", () => Fatigue.Scatter([Weld], Road, sources: new(Diameter: new(Distribution.Normal, -1))));
        Refused("layouts", () => Fatigue.Sweep([], Road));
        Refused("W1", () => Fatigue.Sweep([new("a", [Weld with { Diameter = double.NaN }])], Road));
        Refused("target life", () => Fatigue.Sweep([new("a", [Weld])], Road, options: new() { TargetLife = 0 }));
        Refused("cycles", () => Fatigue.Calibrate([.. Tests, Tests[0] with { Cycles = -1 }]));
        Refused("joints", () => Fatigue.Assess(null!, Road));
        Refused("tests", () => Fatigue.Calibrate(null!));
        Refused("thickness", () => CouponStudies.Strength(5, 1, 0, new(180)));
        Refused("length", () => CouponStudies.Solve(new(JointFatigue.Formats.CalculiX.CouponKind.Lap, 5, 1, 1) { Width = double.NaN }));
        Refused("study", () => SlurmJobs.Submit("calibrate", "job.toml", "out", new(2) { DryRun = true }));
    }

    [Fact]
    public void A_warning_has_a_code_and_all_its_joints()
    {
        Joint[] rivets = [.. Enumerable.Range(1, 7).Select(i => Weld with { Name = $"R, {i}", Kind = JointKind.Rivet })];
        var warning = Assert.Single(Fatigue.Assess([Weld, .. rivets], Road).WarningDetails);

        Assert.Equal("generic_curve", warning.Code);
        Assert.Equal(rivets.Select(rivet => rivet.Name), warning.Joints);
        Assert.EndsWith($"R, 5 and 2 more: {warning.Text}", warning.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Force_histories_mix_with_loads_and_give_the_closed_form()
    {
        JointForces[] steps = [default, new(new(3000, 0, 0, 0, 1500), new(-3000, 0, 0, 0, 1500))];
        var pothole = LoadEvent.OfForces("pothole", new Dictionary<string, LoadHistory> { ["W1"] = LoadHistory.FromForces(steps) }, 1, 10);
        var hotspot = Fatigue.Assess([Weld], [.. Road, pothole]).Joints[0].Hotspot!;

        Close.Damages([1000 * Damage(2000), 10 * Damage(3000)], hotspot.DamageByEvent, 1e-4);
        Refused("W2", () => Fatigue.Assess([Weld, Weld with { Name = "W2" }], [pothole]));
        Close.Damage(1 / (10 * Damage(3000)), Fatigue.Scatter([Weld], [pothole]).Joints[0].Nominal, 1e-4);

        // Rupp's membrane and bending stress, on the generic curve.
        static double Damage(double load) => Math.Pow(load * ((1 / (5 * Math.PI)) + (0.6 * 1.872 * 0.5 / 5)) / 2900, 1 / 0.1667);
    }

    private static void Refused(string named, Action call) =>
        Assert.Contains(named, Assert.ThrowsAny<ArgumentException>(call).Message, StringComparison.OrdinalIgnoreCase);

    private static object Run(string study, Listener? progress = null, int threads = 1, CancellationToken cancellation = default) =>
        study switch
        {
            "assess" => Fatigue.Assess([Weld], Road, null, new() { Progress = progress, Threads = threads }, cancellation),
            "scatter" => Fatigue.Scatter([Weld], Road, null, null, new() { Progress = progress, Threads = threads }, cancellation),
            "sweep" => Fatigue.Sweep([new Layout("a", [Weld])], Road, null, new() { Progress = progress, Threads = threads }, cancellation),
            _ => Fatigue.Calibrate(
                Tests,
                new()
                {
                    CurveOnly = true,
                    Starts = 16,
                    Replicates = 0,
                    Progress = progress,
                    Threads = threads,
                },
                cancellation
            ),
        };

    private sealed class Listener : IProgress<AssessmentProgress>
    {
        public List<AssessmentProgress> Heard { get; } = [];

        public void Report(AssessmentProgress value) => Heard.Add(value);
    }
}
