using JointFatigue.Engine;
using JointFatigue.Model;

namespace JointFatigue.Studies;

/// <summary>
/// What studies ask about the loads on a joint, whether its events are of loads or of <see cref="ForceHistories"/>.
/// Of a history it keeps only the extremes.
/// </summary>
internal sealed class JointLoads(JointCounter counter, int threads, CancellationToken cancellation)
{
    private readonly Dictionary<string, Extent> extents = [];
    private readonly LoadEvent[] ofLoads = [.. counter.Duty.Events.Where(one => one.ForceHistories is null)];

    /// <summary>No joint can then be screened.</summary>
    public bool HasHistories { get; } = ForceHistories.AreIn(counter.Duty.Events);

    /// <summary>The joint as the counter takes it.</summary>
    public Joint ToCount(Joint joint) => HasHistories ? ForceHistories.Widened(joint) : joint;

    /// <summary>The joint, and a duty that has all its loads as channels.</summary>
    public (Joint Joint, Duty Duty) Alone(Joint joint) => HasHistories ? ForceHistories.Alone(joint, counter.Duty) : (joint, counter.Duty);

    /// <summary>For the joints of one body.</summary>
    public void RequireFiniteStress(IReadOnlyList<Joint> joints)
    {
        foreach (var (joint, extremes) in WithExtremes(joints))
            counter.RequireFiniteStress(joint, extremes);
    }

    /// <summary>The joints of one body as the counter takes them, each with the extremes of all its channels.</summary>
    public IEnumerable<(Joint Joint, LoadExtremes Extremes)> WithExtremes(IReadOnlyList<Joint> joints)
    {
        Survey(joints);
        return joints.Select(joint => (ToCount(joint), HasHistories ? ExtremesOf(joint) : counter.Extremes));
    }

    /// <summary>The events in which nothing changes on any of these joints.</summary>
    public List<string> SteadyEvents(IReadOnlyList<Joint> joints)
    {
        Survey(joints);
        return counter.Extremes.SteadyEvents.FindAll(name =>
            !HasHistories || ofLoads.Any(one => one.Name == name) || joints.All(joint => extents[joint.Name].SteadyEvents.Contains(name))
        );
    }

    public IEnumerable<PeakLoad> Peaks(IEnumerable<Joint> joints)
    {
        if (!HasHistories)
            return PeakLoad.Of(joints, counter.Duty, threads, cancellation);
        Joint[] all = [.. joints];
        var own = Workers.Map(all, threads, joint =>
        {
            var (alone, duty) = ForceHistories.OwnPart(joint, counter.Duty);
            return PeakLoad.Of([alone], duty, 1, cancellation).Single();
        });
        return ofLoads.Length == 0
            ? own
            : own.Zip(PeakLoad.Of(all, counter.Duty with { Events = ofLoads }, threads, cancellation), (a, b) =>
                new PeakLoad(Math.Max(a.Resultant, b.Resultant), Math.Max(a.Tension, b.Tension), Math.Max(a.Moment, b.Moment))
            );
    }

    /// <summary>A warning for each event in which the histories of some joints are out of balance.</summary>
    public IEnumerable<Warning> OutOfBalance(IReadOnlyList<Joint> joints) =>
        from one in counter.Duty.Events
        where one.ForceHistories is not null
        let fails = Workers.Map(joints, threads, joint => ForceBalance.Fails(joint, one.ForceHistories![joint.Name], cancellation))
        from warning in ModelWarnings.About(
            joints.Where((_, i) => fails[i]),
            "out_of_balance",
            $"the forces on the two sheets in event '{one.Name}' are out of balance by more than 5 %"
        )
        select warning;

    private LoadExtremes ExtremesOf(Joint joint)
    {
        var own = Array.ConvertAll(ForceHistories.Sources(joint), name => extents[name]);
        return new(
            [.. counter.Extremes.Least, .. own.SelectMany(extent => extent.Least)],
            [.. counter.Extremes.Most, .. own.SelectMany(extent => extent.Most)]
        );
    }

    /// <summary>Reads the histories that it has not yet seen.</summary>
    private void Survey(IReadOnlyList<Joint> joints)
    {
        if (!HasHistories)
            return;
        Joint[] unseen = [.. joints.Where(joint => !extents.ContainsKey(joint.Name))];
        foreach (var (joint, extent) in unseen.Zip(Workers.Map(unseen, threads, ExtentOf)))
            extents[joint.Name] = extent;
    }

    private Extent ExtentOf(Joint joint)
    {
        try
        {
            var own = LoadExtremes.Of(ForceHistories.OwnPart(joint, counter.Duty).Duty, cancellation);

            // A joint's own channels are zero in an event of loads.
            return ofLoads.Length == 0
                ? new(own.Least, own.Most, own.SteadyEvents)
                : new([.. own.Least.Select(x => Math.Min(x, 0))], [.. own.Most.Select(x => Math.Max(x, 0))], own.SteadyEvents);
        }
        catch (InvalidModelException refusal)
        {
            throw new InvalidModelException($"joint '{joint.Name}', {refusal.Message}");
        }
    }

    private sealed record Extent(double[] Least, double[] Most, List<string> SteadyEvents);
}
