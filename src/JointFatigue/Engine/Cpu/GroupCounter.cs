using System.Runtime.InteropServices;
using JointFatigue.Counting;
using JointFatigue.Model;
using JointFatigue.Numerics;

namespace JointFatigue.Engine.Cpu;

/// <summary>One thread's work: takes a group of rings through every event, a block of loads at a time. It keeps its buffers from group to group.</summary>
internal sealed unsafe class GroupCounter<T>(long pointBudget)
    where T : unmanaged, ILanes<T>
{
    private const int PointsPerAngle = SeriesCounter<T>.RoomInFront + Duty.BlockSteps + AlignedBuffer.Slack;

    private readonly LoadBlock<T> block = new();
    private readonly RingSignals<T> stress = new();
    private readonly SeriesCounter<T> counter = new(Duty.BlockSteps);
    private readonly AlignedBuffer turningPoints = new(2 * PointsPerAngle);
    private Series[] series = [],
        schedules = [];
    private AlignedBuffer lawBuffer = new(0),
        signals = new(0);

    // For each ring of the group, its first series; and last, their number.
    private int[] starts = [];

    // On cache lines, since a vector that straddles two takes twice as long to load.
    private Span<CycleDamage<T>> Laws => MemoryMarshal.Cast<float, CycleDamage<T>>(lawBuffer.Span);

    /// <summary>False if the group has several rings, and their residues outgrew the budget.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool TryCount(Ring[] rings, Duty duty, WorkMeter meter, Span<RingDamage> results)
    {
        var plan = Prepare(rings, duty);
        var tallies = Array.ConvertAll(rings, ring => new RingTally(ring, duty));
        double done = 0;
        for (int index = 0; index < duty.Events.Count; index++)
        {
            var loadEvent = duty.Events[index];
            foreach (var (first, steps) in Duty.Blocks(loadEvent.Loads))
            {
                var place = new Place(index, first == 0, first + steps == loadEvent.Loads.Steps);
                LoadHistory? held = null;
                double samples = 0;
                foreach (var slice in plan.Slices)
                {
                    if (!AnyCounts(rings.AsSpan(slice.FirstRing, slice.Rings), index))
                        continue;
                    var (loads, firstChannel) = rings[slice.FirstRing].LoadsIn(loadEvent);
                    if (loads != held)
                        block.Read(held = loads, first, steps);
                    fixed (float* weights = slice.Weights)
                        block.Superpose(weights + (3 * firstChannel), slice.WeightStride, slice.Triples, slice.Used, signals.Start);
                    for (int r = slice.FirstRing; r < slice.FirstRing + slice.Rings; r++)
                    {
                        if (!rings[r].CountsIn(index))
                            continue;
                        stress.Mix(plan.Recipes[r], signals.Start, block.PaddedSteps);
                        CountBlock(r, place, duty, tallies[r]);
                        samples += (double)steps * (starts[r + 1] - starts[r]);
                    }
                }

                done += samples;
                meter.Add(samples);
                if (rings.Length > 1 && counter.PointsAllocated > pointBudget)
                {
                    meter.Add(-done);
                    Allocate(0);
                    return false;
                }
            }
        }

        for (int r = 0; r < rings.Length; r++)
        {
            for (int i = starts[r]; duty.Counting == CountingRule.Sequence && i < starts[r + 1]; i++)
                tallies[r].AddSchedule(i - starts[r], Finish(ref schedules[i], Laws[r], duty));
            results[r] = tallies[r].Finish();
        }

        return true;
    }

    private static bool AnyCounts(ReadOnlySpan<Ring> rings, int index)
    {
        foreach (var ring in rings)
        {
            if (ring.CountsIn(index))
                return true;
        }

        return false;
    }

    private SignalPlan Prepare(Ring[] rings, Duty duty)
    {
        starts = new int[rings.Length + 1];
        for (int r = 0; r < rings.Length; r++)
            starts[r + 1] = starts[r] + rings[r].AnglesIn(duty);
        if (series.Length < starts[^1] || counter.PointsAllocated > pointBudget)
            Allocate(starts[^1] + (starts[^1] / 4));
        if (Laws.Length < rings.Length)
            lawBuffer = new(2 * rings.Length * sizeof(CycleDamage<T>) / sizeof(float));
        (double Sin, double Cos)[]? ofDuty = null;
        for (int r = 0; r < rings.Length; r++)
        {
            Laws[r] = r > 0 && rings[r].Law == rings[r - 1].Law ? Laws[r - 1] : new(rings[r].Law);
            var directions = rings[r].Directions ?? (ofDuty ??= duty.AllDirections());
            for (int angle = 0; angle < directions.Length; angle++)
                series[starts[r] + angle].Direction = ((float, float))directions[angle];
        }

        var plan = new SignalPlan(rings, duty.Channels);
        int floats = 3 * LoadBlock<T>.Stride * plan.Slices.Max(slice => slice.Triples);
        if (signals.Length < floats)
            signals = new(floats);
        return plan;
    }

    [MethodImpl(AggressiveOptimization)]
    private void CountBlock(int r, Place place, Duty duty, RingTally tally)
    {
        var ring = series.AsSpan(starts[r]..starts[r + 1]);
        ref readonly var law = ref Laws[r];
        for (int angle = 0; place.StartsEvent && angle < ring.Length; angle++)
            counter.Start(ref ring[angle], stress.FirstStress(ring[angle].Direction));
        float* firstPoints = turningPoints.Start + SeriesCounter<T>.RoomInFront,
            secondPoints = firstPoints + PointsPerAngle;
        for (int first = 0; first < ring.Length; first += 2)
        {
            bool pair = first + 1 < ring.Length;
            var counts = pair
                ? stress.PackTurningPoints(ref ring[first], ref ring[first + 1], firstPoints, secondPoints)
                : (First: stress.PackTurningPoints(ref ring[first], firstPoints), Second: 0);
            counter.Add(ref ring[first], firstPoints, counts.First, law);
            if (pair)
                counter.Add(ref ring[first + 1], secondPoints, counts.Second, law);
        }

        for (int angle = 0; place.EndsEvent && angle < ring.Length; angle++)
        {
            tally.AddEvent(place.Event, angle, Finish(ref ring[angle], law, duty));
            if (duty.Counting == CountingRule.Sequence)
                counter.AppendResidue(ring[angle], ref schedules[starts[r] + angle], law, startsSchedule: place.Event == 0);
        }
    }

    /// <summary>Works out only what the duty's rules use.</summary>
    [MethodImpl(AggressiveOptimization)]
    private HistoryCount Finish(ref Series history, in CycleDamage<T> law, Duty duty)
    {
        bool sequence = duty.Counting == CountingRule.Sequence,
            half = duty.Residue == ResidueRule.Half;
        counter.End(ref history, law, leaveResidue: sequence || half);
        var (least, most) = SeriesCounter<T>.Extremes(history);
        double repeated = sequence || !half ? counter.Repeated(history, most, law) : 0;
        return new(history.Closed, repeated, half ? counter.Halved(history, law) : 0, least, most);
    }

    private void Allocate(int count)
    {
        (series, schedules) = (new Series[count], new Series[count]);
        counter.PointsAllocated = 0;
    }

    private readonly record struct Place(int Event, bool StartsEvent, bool EndsEvent);
}
