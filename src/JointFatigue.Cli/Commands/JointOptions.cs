using System.CommandLine;
using JointFatigue.Model;

namespace JointFatigue.Cli.Commands;

/// <summary>The sizes of one joint on the command line.</summary>
internal sealed class JointOptions
{
    private static readonly Allowed Size = Allowed.Between(0.1, 50, " mm");

    public Option<double?> Diameter { get; } = Options.RequiredNumber("--diameter", "MM", "Of the nugget or rivet.", Size);

    public Option<double?> T1 { get; } = WithAlias(Options.RequiredNumber("--t1", "MM", "The thickness of sheet 1.", Size), "--thickness");

    public Option<double?> T2 { get; } = Options.OptionalNumber("--t2", "MM", "That of sheet 2, if it differs.", Size);

    public (double Diameter, double T1, double T2) Of(ParseResult parsed) =>
        (parsed.GetValue(Diameter)!.Value, parsed.GetValue(T1)!.Value, parsed.GetValue(T2) ?? parsed.GetValue(T1)!.Value);

    private static Option<double?> WithAlias(Option<double?> option, string alias)
    {
        option.Aliases.Add(alias);
        return option;
    }
}
