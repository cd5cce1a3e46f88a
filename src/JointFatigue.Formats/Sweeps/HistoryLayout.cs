using JointFatigue.Formats.Jobs;
using JointFatigue.Formats.Loads;
using JointFatigue.Model;

namespace JointFatigue.Formats.Sweeps;

/// <summary>The one layout of a job whose events are all force histories, and which therefore has no unit forces.</summary>
internal sealed class HistoryLayout : LayoutSource
{
    private readonly JointsTable table;

    public HistoryLayout(JobFile job, Action<Warning> warn)
    {
        var layouts = JointsTable.ReadLayouts(job.JointsPath, job, warn);
        job.Parts.RequireKnown(job.JointsPath);
        table = layouts[0].Table;
        Names = layouts.ConvertAll(layout => layout.Name.Length > 0 ? layout.Name : OnlyLayout);
        Inputs = [InputFile.Of("joints", job.JointsPath)];
    }

    public override IReadOnlyList<string> Names { get; }

    public override List<UnitCase> Cases { get; } = [new("", CaseLoad.Unstated)];

    public override List<InputFile> Inputs { get; }

    public override JointDetail Detail => table.Detail;

    public override bool HasReadAll => true;

    public override (JointsTable Table, List<Joint> Joints) Load(int layout, Action<Warning> warn) =>
        (table, table.Joints.ConvertAll(joint => joint with { UnitForces = [default] }));
}
