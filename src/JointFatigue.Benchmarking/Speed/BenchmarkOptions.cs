namespace JointFatigue.Benchmarking.Speed;

/// <summary>The tables of docs/performance.md.</summary>
public enum BenchmarkTable
{
    /// <summary>Every one.</summary>
    All,

    /// <summary>Counting, by instruction set and kind of load.</summary>
    Speed,

    /// <summary>By the number of threads.</summary>
    Threads,

    /// <summary>By the size of the job.</summary>
    Scaling,

    /// <summary>The reference job.</summary>
    Reference,

    /// <summary>A scatter study.</summary>
    Scatter,

    /// <summary>A sweep.</summary>
    Sweep,

    /// <summary>What the report costs.</summary>
    Report,

    /// <summary>A sweep that removes joints.</summary>
    Removal,

    /// <summary>Hundreds of channels.</summary>
    Modal,

    /// <summary>The forces of an FE-solved floor.</summary>
    Solved,

    /// <summary>Many short events against one long one.</summary>
    Events,

    /// <summary>The memory that force histories take.</summary>
    Histories,
}

/// <summary>What is measured, and on what.</summary>
/// <param name="Program">The words that start the tool, since whole processes are timed.</param>
/// <param name="Only">The table to measure.</param>
/// <param name="Device">The device under test.</param>
/// <param name="Threads">Of the CPU.</param>
/// <param name="Rounds">Repeats of each measurement; the best is kept.</param>
/// <param name="Size">Scales the jobs.</param>
/// <param name="Warn">Takes warnings.</param>
/// <param name="Status">Told of each round.</param>
public sealed record BenchmarkOptions(
    IReadOnlyList<string> Program,
    BenchmarkTable Only,
    Device Device,
    int Threads,
    int Rounds,
    double Size,
    Action<Warning>? Warn = null,
    Action<string>? Status = null
)
{
    /// <summary>The assembly or executable of another release, which then takes turns with this one.</summary>
    public string? Against { get; init; }
}
