using System.Collections;

namespace JointFatigue.Formats.Jobs;

/// <summary>The rows of a whole forces table, in pages. A list that doubled would need up to three times their room.</summary>
internal sealed class ForceRowList : IReadOnlyList<ForceRow>
{
    private const int PageRows = 1 << 12;

    private readonly List<ForceRow[]> pages = [];

    public int Count { get; private set; }

    public ForceRow this[int index] => pages[index / PageRows][index % PageRows];

    public void Add(ReadOnlySpan<ForceRow> rows)
    {
        while (!rows.IsEmpty)
        {
            if (Count % PageRows == 0)
                pages.Add(GC.AllocateUninitializedArray<ForceRow>(PageRows));
            int taken = Math.Min(rows.Length, PageRows - (Count % PageRows));
            rows[..taken].CopyTo(pages[^1].AsSpan(Count % PageRows));
            rows = rows[taken..];
            Count += taken;
        }
    }

    public IEnumerator<ForceRow> GetEnumerator() => pages.SelectMany(page => page).Take(Count).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
