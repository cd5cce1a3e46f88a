using JointFatigue.Model;

namespace JointFatigue.Studies.Scatter;

/// <summary>The distributions of a multiplier, each scaled to a mean of 1.</summary>
internal enum Distribution
{
    Normal,
    Lognormal,
    Weibull,
    Uniform,
}

/// <summary>One source of scatter.</summary>
/// <param name="Distribution">Of its multiplier.</param>
/// <param name="Cov">The multiplier's standard deviation.</param>
/// <param name="Common">The share of its variance that all joints of a vehicle have in common.</param>
internal sealed record Spread(Distribution Distribution, double Cov, double Common = 0)
{
    /// <summary>No multiplier is below this, which only a normal one comes near.</summary>
    public const float LeastMultiplier = 0.01f;

    /// <summary>Beyond these, a normal or uniform multiplier would reach zero too often, and the others are surely a percentage.</summary>
    public static Allowed CovAllowed(Distribution distribution)
    {
        double most = distribution switch
        {
            Distribution.Normal => 0.3,
            Distribution.Uniform => 0.55,
            _ => 1,
        };
        var between = Allowed.Between(0, most);
        return between with { Requirement = $"{between.Requirement} for this distribution (a coefficient of variation: 5 % is 0.05)" };
    }
}

/// <summary>The sources of scatter; null for those that are off.</summary>
/// <param name="CurveCommon">If the curve scatters, the share of that variance that a vehicle's joints have in common.</param>
/// <param name="Diameter">For each joint.</param>
/// <param name="Thickness">For each sheet of each joint.</param>
/// <param name="Load">For each vehicle, on all channels together.</param>
/// <param name="Channel">For each vehicle and channel.</param>
internal sealed record ScatterSettings(
    double? CurveCommon = null,
    Spread? Diameter = null,
    Spread? Thickness = null,
    Spread? Load = null,
    Spread? Channel = null
)
{
    public bool ChangesStress => (Diameter ?? Thickness ?? Load ?? Channel) is not null;
}

internal sealed record ScatterOptions
{
    public const int MostSamples = 10_000_000;

    /// <summary>The draws of every vehicle are held in memory, at four bytes each.</summary>
    public const long MostChannelDraws = 200_000_000;

    public int Samples { get; init; } = 10_000;

    public int Seed { get; init; } = 1;

    /// <summary>Counts every sample, with no interpolation.</summary>
    public bool Exact { get; init; }

    /// <summary>In passes of the duty cycle.</summary>
    public double TargetLife { get; init; } = AnalysisSettings.DefaultTargetLife;

    public int Threads { get; init; } = 1;

    /// <summary>The joint samples that are held at once.</summary>
    public int SamplesPerBatch { get; init; } = 1 << 23;
}
