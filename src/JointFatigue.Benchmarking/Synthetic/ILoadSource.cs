namespace JointFatigue.Benchmarking.Synthetic;

/// <summary>Seeded load channels, made a run of steps at a time. Where the runs are cut changes no value.</summary>
internal interface ILoadSource
{
    /// <summary>The next steps of every channel.</summary>
    float[][] Next(int steps);
}
