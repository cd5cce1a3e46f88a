using System.CommandLine;
using JointFatigue.Benchmarking;
using JointFatigue.Benchmarking.Speed;
using JointFatigue.Model;

namespace JointFatigue.Cli.Commands;

internal static class BenchmarkCommand
{
    public static Command Create(Terminal terminal)
    {
        var only = Options.Choice("--only", "Measure one table only.", BenchmarkTable.All);
        var size = Options.Number(
            "--size",
            "FACTOR",
            "Scales the jobs: 0.05 for a quick look, more than 1 for a fast device.",
            Allowed.Between(1e-4, 100),
            1.0
        );
        var rounds = Options.Number("--rounds", "N", "Repeats of each measurement; the best is kept.", Allowed.Count(1, 100), 3);
        var against = new Option<string>("--against")
        {
            Description = "Time another release too, and give the ratios: its JointFatigue.Cli.dll, or its executable.",
            HelpName = "PATH",
        };
        var (device, threads, quiet) = (Options.Device(), Options.Threads(), Options.Quiet());
        var command = new Command(
            "benchmark",
            "Measure this machine on synthetic jobs, and print the tables of docs/performance.md.\nExample: jointfatigue benchmark --size 0.05"
        )
        {
            only,
            size,
            rounds,
            against,
            device,
            threads,
            quiet,
        };
        command.SetAction(parsed =>
        {
            terminal.Quiet = parsed.GetValue(quiet);
            var options = new BenchmarkOptions(
                Self.CommandLine,
                parsed.GetValue(only),
                parsed.GetValue(device),
                parsed.GetValue(threads),
                parsed.GetValue(rounds),
                parsed.GetValue(size),
                terminal.Warn,
                terminal.Status
            )
            {
                Against = parsed.GetValue(against),
            };
            Trials.Measure(options, terminal.Out, terminal.Cancellation);
        });
        return command;
    }
}
