using System.CommandLine;
using JointFatigue.Benchmarking;
using JointFatigue.Benchmarking.Synthetic;
using JointFatigue.Model;

namespace JointFatigue.Cli.Commands;

internal static class GenerateCommand
{
    public static Command Create(Terminal terminal)
    {
        var reference = new SyntheticBody();
        var joints = Options.Number("--joints", "N", "The joints.", Allowed.Count(1, Limits.Joints), reference.Joints);
        var channels = Options.Number("--channels", "N", "The load channels.", Allowed.Count(1, Limits.Channels), reference.Channels);
        var steps = Options.Number(
            "--steps",
            "N",
            "The time steps of all events together.",
            Allowed.Count(1, Limits.StepsPerEvent),
            reference.Steps
        );
        var events = Options.Number("--events", "N", "The events.", Allowed.Count(1, Limits.Events), reference.Events);
        var signal = Options.Choice(
            "--signal",
            "Noise with 67, 35 or 6 % turning points, constant-amplitude blocks, or a body's modal coordinates.",
            reference.Signal
        );
        var spread = Options.Number(
            "--spread",
            "SD",
            "The deviation of ln(load level) among the joints.",
            Allowed.Between(0, 5),
            reference.Spread
        );
        var (seed, folder, format, quiet) = (Options.Seed(), Options.Out("body"), Options.Format(), Options.Quiet());
        var command = new Command(
            "generate",
            "Write a seeded synthetic job of any size. The defaults are the reference body.\nExample: jointfatigue generate --joints 500 --out body"
        )
        {
            folder,
            joints,
            channels,
            steps,
            events,
            signal,
            spread,
            seed,
            format,
            quiet,
        };
        command.SetAction(parsed =>
        {
            var body = new SyntheticBody
            {
                Joints = parsed.GetValue(joints),
                Channels = parsed.GetValue(channels),
                Steps = parsed.GetValue(steps),
                Events = parsed.GetValue(events),
                Signal = parsed.GetValue(signal),
                Spread = parsed.GetValue(spread),
                Seed = parsed.GetValue(seed),
            };
            var output = terminal.Output(parsed.GetValue(folder), parsed.GetValue(format), parsed.GetValue(quiet));
            terminal.Print(Trials.Generate(body, output, terminal.Cancellation));
        });
        return command;
    }
}
