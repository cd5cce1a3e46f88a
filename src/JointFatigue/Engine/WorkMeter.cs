namespace JointFatigue.Engine;

/// <summary>Adds up the stress samples done on all threads, reports each further percent, and is where engines notice cancellation.</summary>
internal sealed class WorkMeter(string stage, double samples, IProgress<AssessmentProgress>? progress, CancellationToken cancellation)
{
    private readonly Lock gate = new();
    private double done;
    private int reported = -1;
    private (WorkMeter Meter, double Scale)? whole;

    /// <summary>For work that the total did not foresee.</summary>
    public WorkMeter Unmetered => Silent(cancellation);

    public static WorkMeter Silent(CancellationToken cancellation = default) => new("", 0, null, cancellation);

    /// <summary>For so much work that takes the place of so much of what was foreseen.</summary>
    public WorkMeter Standing(double work, double foreseen) => new("", 0, null, cancellation) { whole = (this, foreseen / work) };

    /// <summary>Work that is thrown away to be done again is added as a negative amount.</summary>
    public void Add(double amount)
    {
        cancellation.ThrowIfCancellationRequested();
        whole?.Meter.Add(amount * whole.Value.Scale);
        if (progress is null)
            return;
        lock (gate)
        {
            done += amount;
            int percent = (int)Math.Min(100, (100 * done / samples) + 1e-6);
            if (percent > reported)
            {
                reported = percent;
                progress.Report(new AssessmentProgress(stage, percent / 100.0));
            }
        }
    }
}
