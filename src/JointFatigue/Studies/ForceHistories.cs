using System.Collections;
using JointFatigue.Engine;
using JointFatigue.Model;

namespace JointFatigue.Studies;

/// <summary>
/// Events that are given as each joint's own forces. To the engines such a joint has ten more cases, one for each component on each
/// sheet, whose loads are its own. So both kinds of event mix freely, and many joints are counted together under one duty.
/// </summary>
internal static class ForceHistories
{
    private static readonly Force[] Components =
    [
        new(1, 0, 0, 0, 0),
        new(0, 1, 0, 0, 0),
        new(0, 0, 1, 0, 0),
        new(0, 0, 0, 1, 0),
        new(0, 0, 0, 0, 1),
    ];

    /// <summary>A unit value of each component on each sheet.</summary>
    public static readonly JointForces[] OwnCases =
    [
        .. Components.Select(unit => new JointForces(unit, default)),
        .. Components.Select(unit => new JointForces(default, unit)),
    ];

    public static int Channels => OwnCases.Length;

    public static bool AreIn(IEnumerable<LoadEvent> events) => events.Any(one => one.ForceHistories is not null);

    /// <summary>The joints whose histories act on this one, in the order of its own channels: itself, then its stack partners.</summary>
    public static string[] Sources(Joint joint) =>
        [joint.Name, .. new[] { joint.Load1, joint.Load2 }.OfType<StackLoad>().Select(load => load.Partner)];

    /// <summary>With its own cases. Each partner in a stack brings ten more, which load only the sum on the shared sheet.</summary>
    public static Joint Widened(Joint joint)
    {
        if (joint.Own is not null)
            return joint;
        string[] sources = Sources(joint);
        int cases = joint.UnitForces.Count;
        return joint with
        {
            UnitForces = new WithOwnCases(joint.UnitForces, sources.Length * Channels),
            Load1 = Widen(joint.Load1),
            Load2 = Widen(joint.Load2),
            Own = new(sources.Length * Channels, HistoryIn),
        };

        LoadHistory? HistoryIn(LoadEvent loadEvent)
        {
            if (loadEvent.ForceHistories is not { } byJoint)
                return null;
            var history = byJoint[sources[0]];
            for (int i = 1; i < sources.Length; i++)
                history = new SideBySide(history, byJoint[sources[i]]);
            return history;
        }

        StackLoad? Widen(StackLoad? load)
        {
            if (load is null)
                return null;
            int first = cases + (Array.IndexOf(sources, load.Partner) * Channels);
            return load with
            {
                UnitForce = channel =>
                    channel < cases ? load.UnitForce(channel)
                    : channel >= first && channel < first + Channels ? load.Turn(OwnCases[channel - first])
                    : default,
            };
        }
    }

    /// <summary>For work on one joint that knows nothing of own loads: a duty that has them as further channels.</summary>
    public static (Joint Joint, Duty Duty) Alone(Joint joint, Duty shared)
    {
        var widened = Widened(joint);
        var own = widened.Own!;
        var events = shared.Events.Select(e =>
            e with
            {
                Loads = new SideBySide(e.Loads, own.In(e) ?? LoadHistory.Zeros(own.Channels, e.Loads.Steps)),
            }
        );
        return (widened with { Own = null }, shared with { Events = [.. events] });
    }

    /// <summary>A joint that has only its own ten cases, and a duty of only the events that load them.</summary>
    public static (Joint Joint, Duty Duty) OwnPart(Joint joint, Duty shared)
    {
        var events = shared.Events.Where(e => e.ForceHistories is not null).Select(e => e with { Loads = e.ForceHistories![joint.Name] });
        return (joint with { UnitForces = OwnCases }, shared with { Events = [.. events] });
    }

    private sealed class WithOwnCases(IReadOnlyList<JointForces> shared, int own) : IReadOnlyList<JointForces>
    {
        private readonly int first = shared.Count;

        public int Count => first + own;

        public JointForces this[int index] =>
            index < first ? shared[index]
            : index < first + Channels ? OwnCases[index - first]
            : default;

        public IEnumerator<JointForces> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }

    private sealed class SideBySide(LoadHistory first, LoadHistory second) : LoadHistory
    {
        public override int Channels => first.Channels + second.Channels;

        public override long Steps => first.Steps;

        public override void Read(long firstStep, int steps, Span<float> destination, int stride)
        {
            first.Read(firstStep, steps, destination, stride);
            second.Read(firstStep, steps, destination[(first.Channels * stride)..], stride);
        }
    }
}
