using System.Globalization;

namespace JointFatigue.Benchmarking.Speed;

/// <summary>A job's default run, and one that screens out all it can below the worst 2 % of that run's joints. Both are contests.</summary>
internal sealed class ScreenedPair(Workbench bench, string job)
{
    private const int JointsPerWorst = 50;

    public double Threshold { get; private set; }

    /// <summary>Of the default run, by joint.</summary>
    public Dictionary<string, double> Damages { get; private set; } = [];

    /// <summary>Of the joints that the screened run counted.</summary>
    public Dictionary<string, double> Counted { get; private set; } = [];

    public TimedRun Full()
    {
        var run = bench.Time(Command.Run(job).InContest());
        Damages = bench.Damages();
        Threshold = Damages.Values.OrderDescending().ElementAt(Damages.Count / JointsPerWorst);
        return run;
    }

    /// <summary>After <see cref="Full"/>.</summary>
    public TimedRun Screened()
    {
        var run = bench.Time(Command.Run(job, "--screen", Threshold.ToString(CultureInfo.InvariantCulture)).InContest());
        Counted = bench.Damages();
        return run;
    }

    /// <summary>Says in a sentence whether screening left the results as they were.</summary>
    public string Verdict()
    {
        int same = Counted.Count(joint => joint.Value == Damages[joint.Key]),
            missed = Damages.Count(joint => joint.Value > Threshold && !Counted.ContainsKey(joint.Key));
        return bench.Checked(
            same == Counted.Count && missed == 0,
            $"Of the {Counted.Count:N0} joints that screening counted, {same:N0} have the same damage to the last bit, "
                + $"and it skipped {missed:N0} above the threshold."
        );
    }
}
