using JointFatigue.Formats.Jobs;
using JointFatigue.Formats.Tables;
using JointFatigue.Methods;
using JointFatigue.Studies.Sweep;

namespace JointFatigue.Formats.Results;

/// <summary>The tables of <c>jointfatigue sweep</c>.</summary>
internal static class SweepTables
{
    public const string ForcesUnchanged =
        "Variants and least diameters keep the forces unchanged: solve the chosen design again before you rely on it.";

    public static readonly string[] Names = ["layouts", "joints"];

    public static IOutputTable[] Of(LayoutRanking ranking, IEnumerable<LayoutOutcome> outcomes, Job job)
    {
        bool integers = ranking.Layouts.All(layout => JointsTable.IsInteger(layout.Name));
        var ruppAlone = (Rupp.Instance.Name, "", Rupp.Instance.Unit);
        var joints =
            from layout in outcomes
            let name = layout.Name
            from joint in layout.Joints.Index()
            select new Row(
                name,
                layout.Names[joint.Index],
                joint.Item,
                layout.Methods.Length > 0 ? layout.Methods[joint.Index] : ruppAlone
            );
        return
        [
            new OutputTable<RankedLayout>(Names[0], ranking.Layouts)
                .Key("layout", integers, layout => layout.Name)
                .Number("joints", layout => layout.Joints)
                .Number("damage", layout => layout.Damage)
                .Number("life", layout => layout.Life)
                .Key("worst_joint", ranking.IntegerJoints, layout => layout.WorstJoint)
                .Number("failing", layout => layout.Failing)
                .Number("pareto", layout => layout.Pareto ? 1 : 0)
                .Number("rank", layout => layout.Rank)
                .Text("base", layout => layout.Base)
                .Text("variant", layout => layout.Variant)
                .Number("forces_unchanged", layout => layout.Variant.Length > 0 ? 1 : 0),
            new OutputTable<Row>(Names[1], joints)
                .Key("layout", integers, row => row.Layout)
                .Joint(ranking.IntegerJoints, row => row.Name)
                .Number("damage", row => row.Joint.Damage)
                .Number("life", row => 1 / row.Joint.Damage)
                .Text("site", row => row.Joint.Screened ? null : Spelling.Of(row.Joint.Site))
                .OptionalNumber("angle_deg", row => row.Joint.Screened ? null : row.Joint.AngleDegrees)
                .OptionalNumber("max_range", row => row.Joint.Screened ? null : row.Joint.MaxRange)
                .Text("worst_event", row => row.Joint.Screened ? null : job.Events[row.Joint.WorstEvent].Name)
                .Number("screened", row => row.Joint.Screened ? 1 : 0)
                .Number("diameter", row => row.Joint.Diameter)
                .OptionalNumber("min_diameter", row => double.IsNaN(row.Joint.LeastDiameter) ? null : row.Joint.LeastDiameter)
                .WithMethods(job.File.Materials.All, row => row.Joint.Screened ? null : row.Used),
        ];
    }

    private readonly record struct Row(string Layout, string Name, SweptJoint Joint, (string, string, string) Used);
}
