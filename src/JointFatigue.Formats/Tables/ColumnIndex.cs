namespace JointFatigue.Formats.Tables;

/// <summary>A table's columns by each spelling of their names, so that finding one among thousands does not go through them all.</summary>
/// <param name="headers">As the file writes them.</param>
/// <param name="names">The same without their units.</param>
internal sealed class ColumnIndex(IReadOnlyList<string> headers, IReadOnlyList<string> names)
{
    private ILookup<string, int>? byHeader,
        byName,
        byLoose,
        byStem;

    /// <summary>The columns of exactly this name, with its unit or else without.</summary>
    public int[] Exactly(string name) =>
        (byHeader ??= By(i => [headers[i]])).Contains(name) ? [.. byHeader[name]] : [.. (byName ??= By(i => [names[i]]))[name]];

    public int[] Loosely(string name) =>
        [.. (byLoose ??= By(i => [TableFile.Loose(headers[i]), TableFile.Loose(names[i])]))[TableFile.Loose(name)]];

    /// <summary>Those that are loosely this name followed by a unit, as <c>Fz_kN</c> is.</summary>
    public int[] WithSuffix(string name)
    {
        byStem ??= By(i => names[i] == headers[i] && UnitText.Suffix(headers[i]) is var (stem, _) ? [TableFile.Loose(stem)] : []);
        return [.. byStem[TableFile.Loose(name)]];
    }

    private ILookup<string, int> By(Func<int, string[]> keys) =>
        Enumerable
            .Range(0, headers.Count)
            .SelectMany(column => keys(column).Distinct(), (column, key) => (Column: column, Key: key))
            .ToLookup(entry => entry.Key, entry => entry.Column);
}
