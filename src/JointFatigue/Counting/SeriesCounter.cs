using JointFatigue.Model;
using JointFatigue.Numerics;

namespace JointFatigue.Counting;

/// <summary>What one stress history carries from block to block.</summary>
internal struct Series
{
    /// <summary>Which angle of its ring it is.</summary>
    public (float Sin, float Cos) Direction;

    /// <summary>The turning points that have closed no cycle yet. Those at even places are valleys.</summary>
    public float[]? Points;

    public int Count;

    /// <summary>How many of the first points have been through the stack, and so hold no cycle among themselves.</summary>
    public int Settled;

    /// <summary>The latest sample, which may yet turn out to be a turning point.</summary>
    public float Last;

    /// <summary>The sample before that.</summary>
    public float BeforeLast;

    /// <summary>The damage of the cycles closed so far.</summary>
    public double Closed;
}

/// <summary>
/// Turns turning points into damage, for any number of <see cref="Series"/> on one thread. Points are collected until there are enough
/// to sweep, and the survivors wait for the next. The scalar stack sees only what sweeps cannot shorten, such as a decaying oscillation.
/// </summary>
internal sealed unsafe class SeriesCounter<T>(int blockSteps)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The floats before a block's turning points that may be overwritten.</summary>
    public const int RoomInFront = MostWaiting;

    private const int MostWaiting = 320;
    private const int FewestToSweep = 64;

    // A sweep must remove this share of the points for another to be cheaper than the scalar stack.
    private const int LeastYield = 24;

    private AlignedBuffer cycles = new(blockSteps + MostWaiting),
        scratch = new(0);

    /// <summary>The room that this counter has given to series.</summary>
    public long PointsAllocated { get; set; }

    /// <summary>Of a series that has ended. They are never part of a closed cycle.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static (float Least, float Most) Extremes(in Series series)
    {
        fixed (float* points = series.Points)
        {
            T least = T.Broadcast(*points),
                most = least;
            T.Store(least, points + series.Count);
            for (int i = 0; i < series.Count; i += T.Count)
                (least, most) = (T.Min(least, T.Load(points + i)), T.Max(most, T.Load(points + i)));
            return (-T.Largest(T.Zero - least), T.Largest(most));
        }
    }

    /// <summary>The first sample is taken as a valley. If the signal then falls, it comes again as a peak.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Start(ref Series series, float first)
    {
        (series.Count, series.Settled, series.Closed, series.Last, series.BeforeLast) = (0, 0, 0, first, first);
        Reserve(ref series, 1)[series.Count++] = first;
    }

    /// <summary>Takes a block's turning points, and overwrites them.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Add(ref Series series, float* points, int count, in CycleDamage<T> law)
    {
        int waiting = series.Count - series.Settled;
        bool swept = waiting + count > MostWaiting;
        if (swept)
        {
            points -= waiting;
            series.Points.AsSpan(series.Settled, waiting).CopyTo(new(points, waiting));
            series.Count = series.Settled;
            float* end = cycles.Start;
            count = SweepWhileItPays(points, waiting + count, series.Settled & 1, FewestToSweep, ref end);
            series.Closed += VectorRainflow<T>.Damage(cycles.Start, end, law);
        }

        fixed (float* to = &Reserve(ref series, count)[series.Count])
            Copy(points, to, count);
        series.Count += count;
        if (swept && count > MostWaiting / 2)
            Settle(ref series, law);
    }

    /// <summary>
    /// Adds the last sample, and if asked closes every cycle that can be, which leaves the residue in <see cref="Series.Points"/>.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void End(ref Series series, in CycleDamage<T> law, bool leaveResidue)
    {
        Reserve(ref series, 1)[series.Count++] = series.Last;
        if (leaveResidue)
            Settle(ref series, law);
    }

    /// <summary>
    /// The damage of an ended series' points when they repeat for ever. They are counted from their highest round to it again,
    /// which leaves no residue, so sweeps can do it all.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public double Repeated(in Series series, float highest, in CycleDamage<T> law)
    {
        var all = series.Points.AsSpan(0, series.Count);

        // Where the ends meet, the lower of two valleys stays; a peak below the valley that follows it is raised to a plateau.
        int count = all.Length & ~1,
            top = Math.Min(VectorRainflow<T>.IndexOf(all, highest) | 1, count - 1),
            seam = count - top;
        float* turned = Grow(ref scratch, count + 2);
        fixed (float* points = all)
        {
            turned[0] = float.MinValue;
            Copy(points + top, turned + 1, seam);
            Copy(points, turned + 1 + seam, top + 1);
        }

        if (count < all.Length)
            turned[seam + 1] = float.MinNative(all[0], all[^1]);
        else
            turned[seam] = float.MaxNative(all[0], all[^1]);
        var sink = NewSink(count + 2);
        count = SweepWhileItPays(turned, count + 2, 0, 3, ref sink.End);
        if (count > 2)
        {
            var stack = new RainflowStack<HostPoints>(new(turned), 1);
            for (int i = 1; i < count; i++)
                stack.Turn(turned[i], ref sink);
        }

        return VectorRainflow<T>.Damage(cycles.Start, sink.End, law);
    }

    /// <summary>The damage of a residue's reversals, as half cycles.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double Halved(in Series series, in CycleDamage<T> law)
    {
        var sink = NewSink(2 * series.Count);
        fixed (float* points = series.Points)
            Residue.Reversals(new HostPoints(points), series.Count, ref sink);
        return VectorRainflow<T>.Damage(cycles.Start, sink.End, law) / 2;
    }

    /// <summary>Plays a finished series' residue into the series of the whole schedule, as the samples of one more block.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AppendResidue(in Series finished, ref Series schedule, in CycleDamage<T> law, bool startsSchedule)
    {
        var residue = finished.Points.AsSpan(0, finished.Count);
        if (startsSchedule)
            Start(ref schedule, residue[0]);
        float* turns = Grow(ref scratch, RoomInFront + residue.Length) + RoomInFront;
        int count = 0;
        var (before, last) = (schedule.BeforeLast, schedule.Last);
        foreach (float next in residue)
        {
            turns[count] = last;
            count += (next >= last) != (last >= before) ? 1 : 0;
            (before, last) = (last, next);
        }

        (schedule.BeforeLast, schedule.Last) = (before, last);
        Grow(ref cycles, RoomInFront + count);
        Add(ref schedule, turns, count, law);
    }

    /// <summary>In whole vectors.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Copy(float* from, float* to, int count)
    {
        for (nint i = 0; i < count; i += T.Count)
            T.Store(T.Load(from + i), to + i);
    }

    [MethodImpl(AggressiveInlining)]
    private static int SweepWhileItPays(float* points, int count, int startsOnPeak, int fewest, ref float* cycles)
    {
        for (int removed = count; count >= fewest && removed * LeastYield >= count; count -= removed)
            removed = count - VectorRainflow<T>.Sweep(points, count, startsOnPeak, ref cycles);
        return count;
    }

    private static float* Grow(ref AlignedBuffer buffer, int length)
    {
        if (buffer.Length < length)
            buffer = new AlignedBuffer(checked(length + (length / 2)));
        return buffer.Start;
    }

    [MethodImpl(AggressiveOptimization)]
    private void Settle(ref Series series, in CycleDamage<T> law)
    {
        fixed (float* points = series.Points)
        {
            var sink = NewSink(series.Count);
            float* unsettled = points + series.Settled;
            float* end = sink.End;
            int count = SweepWhileItPays(unsettled, series.Count - series.Settled, series.Settled & 1, FewestToSweep / 4, ref end);
            sink.End = end;
            var stack = new RainflowStack<HostPoints>(new(points), series.Settled);
            for (int i = 0; i < count; i++)
                stack.Turn(unsettled[i], ref sink);
            series.Count = series.Settled = stack.Count;
            series.Closed += VectorRainflow<T>.Damage(cycles.Start, sink.End, law);
        }
    }

    private CycleWriter NewSink(int points) => new() { End = Grow(ref cycles, points) };

    [MethodImpl(AggressiveInlining)]
    private float[] Reserve(ref Series series, int more) =>
        series.Points is { } points && points.Length >= series.Count + more + (3 * T.Count) ? points : Enlarge(ref series, more);

    private float[] Enlarge(ref Series series, int more)
    {
        PointsAllocated -= series.Points?.Length ?? 0;

        // The first size suffices for random loads of any length, so that only a long residue needs another.
        Array.Resize(ref series.Points, checked(((series.Count + more) / 4 * 5) + MostWaiting + (4 * T.Count)));
        PointsAllocated += series.Points.Length;
        return series.Points;
    }

    private struct CycleWriter : ICycleSink
    {
        public float* End;

        [MethodImpl(AggressiveInlining)]
        public void Add(float from, float to)
        {
            End[0] = from;
            End[1] = to;
            End += 2;
        }
    }
}
