using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace JointFatigue.Formats.Jobs;

/// <summary>A row of a table of force histories. Rows are ordered by series, then by time, and then as the table has them.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct HistoryRow
{
    public const int Components = 5,
        Bytes = sizeof(double) + (2 * sizeof(int)) + (Components * sizeof(float));

    public double Time;

    /// <summary>Twice the joint's place in the joints table, and 1 more for sheet 2.</summary>
    public int Series;
    public int Row;
    public FiveForces Forces;

    public readonly (int Series, double Time, int Row) Key => (Series, Time, Row);

    public readonly bool IsBefore((int Series, double Time, int Row) other) =>
        Series != other.Series ? Series < other.Series
        : Time != other.Time ? Time < other.Time
        : Row < other.Row;

    [InlineArray(Components)]
    internal struct FiveForces
    {
        private float first;
    }
}

/// <summary>Sorts any number of rows in a few megabytes: each run is sorted and kept in a spool, and the runs are then merged.</summary>
internal sealed class SortedRuns(Spool spool, int series, CancellationToken cancellation)
{
    public const int RowsPerRun = 1 << 16;

    private const int FewestRowsPerRead = 32;

    private readonly List<int> lengths = [];
    private readonly int[] ends = new int[series];
    private HistoryRow[] buffer = [];

    /// <summary>The rows that each series has.</summary>
    public int[] Counts { get; } = new int[series];

    public static long StartOf(int run) => (long)run * RowsPerRun * HistoryRow.Bytes;

    /// <summary>Groups the rows by series. That sorts the usual table, in which each series has its times in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<HistoryRow> rows)
    {
        cancellation.ThrowIfCancellationRequested();
        if (buffer.Length < rows.Length)
            buffer = new HistoryRow[lengths.Count == 0 ? rows.Length : RowsPerRun];
        Array.Clear(ends);
        foreach (ref readonly var row in rows)
            ends[row.Series]++;
        for (int s = 0, start = 0; s < series; s++)
        {
            Counts[s] += ends[s];
            (ends[s], start) = (start, start + ends[s]);
        }

        foreach (ref readonly var row in rows)
            buffer[ends[row.Series]++] = row;
        for (int s = 0, start = 0; s < series; start = ends[s++])
        {
            var own = buffer.AsSpan(start..ends[s]);
            if (!IsInOrder(own))
                own.Sort(static (a, b) => a.Row == b.Row ? 0 : a.IsBefore(b.Key) ? -1 : 1);
        }

        spool.Write(StartOf(lengths.Count), MemoryMarshal.AsBytes(buffer.AsSpan(0, rows.Length)));
        lengths.Add(rows.Length);
    }

    /// <summary>Passes on all rows in order, as many at a time as follow each other in one run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Merge(Action<ReadOnlySpan<HistoryRow>> take)
    {
        int share = Math.Max(FewestRowsPerRead, buffer.Length / lengths.Count);
        if (buffer.Length < share * lengths.Count)
            buffer = new HistoryRow[share * lengths.Count];
        var waiting = new PriorityQueue<Cursor, (int, double, int)>();
        foreach (var (run, length) in lengths.Index())
            Offer(new(spool, StartOf(run), length, buffer.AsMemory(run * share, share)));
        while (waiting.TryDequeue(out var cursor, out _))
        {
            cancellation.ThrowIfCancellationRequested();
            var rows = cursor.Rows;
            int count = waiting.TryPeek(out _, out var next) ? 1 : rows.Length;
            while (count < rows.Length && rows[count].IsBefore(next))
                count++;
            take(rows[..count]);
            cursor.Skip(count);
            Offer(cursor);
        }

        void Offer(Cursor cursor)
        {
            if (cursor.Fill())
                waiting.Enqueue(cursor, cursor.Rows[0].Key);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsInOrder(ReadOnlySpan<HistoryRow> rows)
    {
        for (int i = 1; i < rows.Length; i++)
        {
            if (rows[i].Time < rows[i - 1].Time)
                return false;
        }

        return true;
    }

    private sealed class Cursor(Spool spool, long start, int length, Memory<HistoryRow> room)
    {
        private Memory<HistoryRow> held;
        private int read;

        public ReadOnlySpan<HistoryRow> Rows => held.Span;

        public void Skip(int rows) => held = held[rows..];

        /// <summary>False at the end of the run.</summary>
        public bool Fill()
        {
            if (held.IsEmpty && read < length)
            {
                held = room[..Math.Min(room.Length, length - read)];
                spool.Read(start + ((long)read * HistoryRow.Bytes), MemoryMarshal.AsBytes(held.Span));
                read += held.Length;
            }

            return !held.IsEmpty;
        }
    }
}
