namespace JointFatigue.Studies.Sweep;

/// <summary>A layout in one row. Its damage is that of its worst joint.</summary>
internal sealed record RankedLayout(
    string Name,
    string Base,
    string Variant,
    int Joints,
    double Damage,
    string WorstJoint,
    int Failing,
    int Screened
)
{
    public double Life => 1 / Damage;

    public int Rank { get; init; }

    /// <summary>Whether no other layout is as good in both joint count and life, and better in one.</summary>
    public bool Pareto { get; init; }
}

/// <summary>The layouts of a sweep, longest life first, and fewest joints first among equals.</summary>
internal sealed class LayoutRanking
{
    private const int MostWarnings = 20;

    public LayoutRanking(IEnumerable<LayoutOutcome> outcomes, SweepOptions options)
    {
        List<RankedLayout> layouts = [];
        long warnings = 0;
        foreach (var layout in outcomes)
        {
            int failing = layout.Joints.Count(joint => joint.Damage >= options.Failing);
            layouts.Add(
                new(
                    layout.Name,
                    layout.Base,
                    layout.Variant,
                    layout.Joints.Length,
                    layout.Joints[0].Damage,
                    layout.Names[0],
                    failing,
                    layout.Joints.Count(joint => joint.Screened)
                )
            );
            Warnings.AddRange(layout.Warnings.Take(MostWarnings - Warnings.Count).Select(warning => $"layout {layout.Name}: {warning}"));
            (warnings, StressSamples, IntegerJoints) = (
                warnings + layout.Warnings.Length,
                StressSamples + layout.StressSamples,
                IntegerJoints && layout.IntegerNames
            );
        }

        if (warnings > MostWarnings)
            Warnings.Add($"{warnings - MostWarnings} more warnings about single layouts are not shown");
        RankedLayout? fewest = null;
        foreach (var layout in layouts.OrderBy(layout => (layout.Damage, layout.Joints)))
        {
            if (layout.Joints < (fewest?.Joints ?? int.MaxValue))
                fewest = layout;
            Layouts.Add(
                layout with
                {
                    Rank = Layouts.Count + 1,
                    Pareto = (layout.Joints, layout.Damage) == (fewest!.Joints, fewest.Damage),
                }
            );
        }
    }

    public List<RankedLayout> Layouts { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Of the joints that were counted at their own diameter.</summary>
    public double StressSamples { get; }

    public bool IntegerJoints { get; } = true;
}
