namespace JointFatigue.Studies.Scatter;

/// <summary>One joint's life over all vehicles.</summary>
/// <param name="Joint">Its name.</param>
/// <param name="Nominal">Its life with no scatter.</param>
/// <param name="Lives">Its B-lives, at <see cref="BLives.Percents"/>.</param>
/// <param name="Fails">The probability that it fails within the target life.</param>
/// <param name="Shares">Of the variance of its log life, by <see cref="Source"/>.</param>
/// <param name="Error">The interpolant's root mean square error in life before any correction, as a fraction.</param>
/// <param name="Recounts">The samples that were counted exactly.</param>
internal sealed record JointLife(
    string Joint,
    double Nominal,
    Estimate[] Lives,
    Estimate Fails,
    double[] Shares,
    double Error,
    int Recounts
)
{
    /// <summary>The probability that no other joint of the vehicle fails before it.</summary>
    public Estimate First { get; init; }
}

/// <summary>What a Monte-Carlo study finds. Lives are in passes of the duty cycle.</summary>
internal sealed record ScatterResult
{
    /// <summary>Lowest B10 first.</summary>
    public required List<JointLife> Joints { get; init; }

    /// <summary>The B-lives of a vehicle's first failure.</summary>
    public required Estimate[] FirstFailure { get; init; }

    /// <summary>Some more points of its distribution, for drawing.</summary>
    public required List<(double Share, double Life)> FirstFailureCurve { get; init; }

    /// <summary>The probability that any joint fails within the target life.</summary>
    public required Estimate AnyFails { get; init; }

    /// <summary>The mean number of joints that have failed by then.</summary>
    public required Estimate MeanFailed { get; init; }

    /// <summary>How many vehicles have each number of failed joints, in rising order of that number.</summary>
    public required List<(int Joints, int Vehicles)> FailedCounts { get; init; }

    /// <summary>The joints' shares of variance, weighted by their probability of being first; largest first.</summary>
    public required List<(Source Source, double Share)> Sources { get; init; }

    /// <summary>The nodes at which each joint was counted; 0 if nothing was interpolated.</summary>
    public required int Nodes { get; init; }

    /// <summary>All that was counted, as a multiple of one deterministic run.</summary>
    public required double Runs { get; init; }

    public required List<string> Warnings { get; init; }
}
