using JointFatigue.Formats.Jobs;
using JointFatigue.Formats.Loads;
using JointFatigue.Model;

namespace JointFatigue.Formats.Sweeps;

/// <summary>The layouts that an FE solver was run on. They are read one at a time, and all have the same cases.</summary>
internal abstract class LayoutSource : IDisposable
{
    protected const string OnlyLayout = "base";

    public abstract IReadOnlyList<string> Names { get; }

    public abstract List<UnitCase> Cases { get; }

    public abstract List<InputFile> Inputs { get; }

    /// <summary>Of all layouts together, and known before any is loaded.</summary>
    public abstract JointDetail Detail { get; }

    /// <summary>Whether the joints of every layout have been read by now.</summary>
    public abstract bool HasReadAll { get; }

    public static LayoutSource Open(JobFile job, Action<Warning> warn, CancellationToken cancellation)
    {
        LayoutSource source = (HoldsLayouts(job.JointsPath), job.ForcesPath is { } forces ? HoldsLayouts(forces) : (bool?)null) switch
        {
            (true, true) => new LayoutFolder(job, cancellation),
            (false, false) => new LayoutColumn(job, warn, cancellation),
            (false, null) => new HistoryLayout(job, warn),
            (true, null) => throw OfOneLayout("is a folder of layouts"),
            _ => throw new BadInputException(job.Path, "'joints' and 'forces' must both be tables, or both be folders of layouts"),
        };
        if (source.Names.Count == 1 || job.Events.TrueForAll(entry => entry.ForcesPath is null))
            return source;
        source.Dispose();
        throw OfOneLayout($"has {source.Names.Count:N0} layouts");

        BadInputException OfOneLayout(string found) =>
            job
                .Events.First(entry => entry.ForcesPath is not null)
                .Source.Error(
                    "forces",
                    $"force histories belong to the one layout that was solved, but {job.JointsPath} {found}; "
                        + "give each layout a job with its own histories, or give this event as loads"
                );

        static bool HoldsLayouts(string path) => Directory.Exists(path) && !PartFiles.AreIn(path);
    }

    public abstract (JointsTable Table, List<Joint> Joints) Load(int layout, Action<Warning> warn);

    public virtual void Dispose() { }
}
