using JointFatigue.Model;

namespace JointFatigue.Engine.Gpu;

/// <summary>What one thread counts.</summary>
/// <param name="Ring">Its place in the batch.</param>
/// <param name="Slot">Where that ring's signals are.</param>
/// <param name="Cos">Of its angle.</param>
/// <param name="Sin">Likewise.</param>
internal readonly record struct SeriesPlace(int Ring, int Slot, float Cos, float Sin);

/// <summary>How the three signals of a slot are superposed in one event.</summary>
/// <param name="FirstLoad">The row of the first channel in the block of loads.</param>
/// <param name="FirstWeight">Where its weights start.</param>
/// <param name="Channels">How many; none if nothing reads the slot in this event.</param>
/// <param name="PerRelief">See <see cref="Ring.PerRelief"/>.</param>
internal readonly record struct SlotSum(int FirstLoad, int FirstWeight, int Channels, float PerRelief);

/// <summary>Where a batch's rings lie in device memory. Neighbours with the same stress share a slot of signals.</summary>
internal sealed class BatchLayout
{
    private readonly Duty duty;
    private readonly Ring[] rings;
    private readonly List<(Ring Ring, int FirstWeight)> slots = [];
    private readonly int[] slotOf;

    // The duty's channels come first in a block of loads, and then those of each source.
    private readonly Dictionary<OwnLoads, int> firstRowOf = [];

    public BatchLayout(Ring[] rings, Duty duty)
    {
        (this.rings, this.duty, slotOf, LoadRows) = (rings, duty, new int[rings.Length], duty.Channels);
        List<SeriesPlace> series = [];
        var ofDuty = duty.AllDirections();
        int weights = 0;
        foreach (var (r, ring) in rings.Index())
        {
            if (r == 0 || !HaveOneStress(ring, rings[r - 1]))
            {
                slots.Add((ring, weights));
                weights += WeightCount(ring);
            }

            if (ring.Own is { } own && firstRowOf.TryAdd(own, LoadRows))
                LoadRows += own.Channels;
            slotOf[r] = slots.Count - 1;
            series.AddRange((ring.Directions ?? ofDuty).Select(at => new SeriesPlace(r, slotOf[r], (float)at.Cos, (float)at.Sin)));
        }

        (Series, Weights) = ([.. series], new float[weights]);
        foreach (var (ring, first) in slots)
            ring.WriteWeights(Weights.AsSpan(first, WeightCount(ring)));
    }

    public SeriesPlace[] Series { get; }

    public float[] Weights { get; }

    public int Slots => slots.Count;

    public int LoadRows { get; }

    /// <summary>For each ring, 1 if it is counted in this event and 0 if not.</summary>
    public int[] Counted(int index) => Array.ConvertAll(rings, ring => ring.CountsIn(index) ? 1 : 0);

    /// <summary>The sum of each slot in an event, and the histories that they need, each with its first row.</summary>
    public (SlotSum[] Sums, (LoadHistory Loads, int FirstRow)[] Histories) In(int index)
    {
        var sums = new SlotSum[slots.Count];
        Dictionary<int, LoadHistory> histories = [];
        foreach (var (r, ring) in rings.Index().Where(entry => entry.Item.CountsIn(index)))
        {
            var (loads, firstChannel) = ring.LoadsIn(duty.Events[index]);
            int row = firstChannel == 0 ? 0 : firstRowOf[ring.Own!];
            histories[row] = loads;
            sums[slotOf[r]] = new(row, slots[slotOf[r]].FirstWeight + (3 * firstChannel), loads.Channels, (float)ring.PerRelief);
        }

        return (sums, [.. histories.Select(entry => (entry.Value, entry.Key))]);
    }

    private static bool HaveOneStress(Ring a, Ring b) => a.UnitStress == b.UnitStress && a.PerRelief == b.PerRelief && a.Own == b.Own;

    private int WeightCount(Ring ring) => Ring.WeightCount(duty.Channels + (ring.Own?.Channels ?? 0));
}
