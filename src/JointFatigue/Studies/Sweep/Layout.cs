using JointFatigue.Engine;
using JointFatigue.Model;

namespace JointFatigue.Studies.Sweep;

/// <summary>One body of a sweep.</summary>
/// <param name="Base">The layout whose forces were solved.</param>
/// <param name="Variant">What was changed since, with the forces left as they were; empty for nothing.</param>
/// <param name="IntegerNames">Whether the joints' names came as whole numbers.</param>
/// <param name="Joints">Its joints.</param>
/// <param name="Warnings">What reading it raised.</param>
internal sealed record Layout(string Base, string Variant, bool IntegerNames, List<Joint> Joints, List<string> Warnings);

/// <summary>A joint of a sweep. Site, angle, range and event mean nothing if it was screened.</summary>
internal readonly record struct SweptJoint(
    double Damage,
    double AngleDegrees,
    double MaxRange,
    double Diameter,
    double LeastDiameter,
    Site Site,
    int WorstEvent
)
{
    public bool Screened => WorstEvent < 0;
}

/// <summary>A layout's joints, worst first. <see cref="SweptJoint.LeastDiameter"/> is NaN where no diameter meets the target.</summary>
internal sealed record LayoutOutcome(
    string Base,
    string Variant,
    bool IntegerNames,
    string[] Names,
    SweptJoint[] Joints,
    string[] Warnings,
    double StressSamples
)
{
    /// <summary>For each joint; empty if all have Rupp's method.</summary>
    public (string Method, string Mode, string Unit)[] Methods { get; init; } = [];

    public string Name => Variant.Length == 0 ? Base : $"{Base} with {Variant}";
}

internal sealed record SweepPart(LayoutOutcome[] Layouts) : IPart<SweepPart>
{
    /// <summary>A stored part may end before its methods.</summary>
    public static SweepPart Read(BinaryReader reader)
    {
        var layouts = reader.ReadAll(() =>
            new LayoutOutcome(
                reader.ReadString(),
                reader.ReadString(),
                reader.ReadBoolean(),
                reader.ReadAll(reader.ReadString),
                reader.ReadValues<SweptJoint>(),
                reader.ReadAll(reader.ReadString),
                reader.ReadDouble()
            )
        );
        return new(
            reader.HasEnded()
                ? layouts
                : Array.ConvertAll(layouts, layout =>
                    layout with
                    {
                        Methods = reader.ReadAll(() => (reader.ReadString(), reader.ReadString(), reader.ReadString())),
                    }
                )
        );
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteAll(Layouts, layout =>
        {
            writer.Write(layout.Base);
            writer.Write(layout.Variant);
            writer.Write(layout.IntegerNames);
            writer.WriteAll(layout.Names, writer.Write);
            writer.WriteValues(layout.Joints);
            writer.WriteAll(layout.Warnings, writer.Write);
            writer.Write(layout.StressSamples);
        });
        foreach (var layout in Layouts)
            writer.WriteAll(layout.Methods, used => Array.ForEach([used.Method, used.Mode, used.Unit], writer.Write));
    }
}
