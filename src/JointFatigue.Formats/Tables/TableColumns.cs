using System.Runtime.InteropServices;

namespace JointFatigue.Formats.Tables;

/// <summary>Collects whole columns of a table with fixed column names. Ask for the columns, then call <see cref="Read"/> to fill them.</summary>
internal sealed class TableColumns(TableFile table)
{
    private readonly List<ColumnReader> readers = [];
    private readonly List<string> absent = [];
    private readonly List<System.Collections.IList> filled = [];

    public TableFile Table => table;

    /// <summary>The row of the table at which the columns' values start.</summary>
    public long First { get; private set; }

    /// <summary>In N, mm and s, whatever unit of this quantity the file states.</summary>
    public NumberColumn Numbers(string name, Quantity quantity = Quantity.Ratio, Action<long>? moreThan = null) =>
        Numbers(table.Require(name), quantity, Gaps.Refused, moreThan);

    public NumberColumn? OptionalNumbers(string name, Quantity quantity) =>
        FindOptional(name) is int column ? Numbers(column, quantity, Gaps.Empty, null) : null;

    /// <summary>NaN stands for any cell that holds no number.</summary>
    public NumberColumn NumbersOrGaps(string name, Quantity quantity) =>
        table.Require(name) is var column && table.CanBeWords(column)
            ? Numbers(column, quantity, Gaps.Any, null)
            : throw new BadInputException(table.Path, $"column {Spelling.Quote(name)}", "it holds neither numbers nor text");

    public WordColumn Words(string name) => Words(table.Require(name));

    public WordColumn? OptionalWords(string name) => FindOptional(name) is int column ? Words(column) : null;

    /// <summary>Null also for a column of dates, lists or the like, which must be about something else.</summary>
    public WordColumn? WordsIfAny(string name) => FindOptional(name) is int column && table.CanBeWords(column) ? Words(column) : null;

    /// <summary>The columns that nothing has asked for so far.</summary>
    public List<int> Spare() => [.. Enumerable.Range(0, table.Columns.Count).Except(readers.Select(reader => reader.Column))];

    /// <summary>Warns of a spare column that looks like an optional one misspelt, since its values would be ignored.</summary>
    public void WarnOfMisspelt(Action<Warning> warn)
    {
        foreach (string name in Spare().Select(column => table.Columns[column]))
        {
            if ((Spelling.Nearest(name, absent) ?? absent.Find(TableFile.Loose(name.Split('(', '{', '<', '/')[0]).Equals)) is { } meant)
                warn(new("unused_input", $"{table.Path}: column {Spelling.Quote(name)} is ignored; did you mean '{meant}'?"));
        }
    }

    public int Read(int mostRows, Action<Warning> warn)
    {
        WarnOfMisspelt(warn);
        return (int)table.Read(readers, mostRows);
    }

    /// <summary>Fills the columns with one batch of rows after another, and passes on the number in each.</summary>
    public void ReadInBatches(long mostRows, Action<Warning> warn, Action<int> take)
    {
        WarnOfMisspelt(warn);
        table.RowsComplete = () => PassOn(least: 1 << 16);
        table.Read(readers, mostRows);
        PassOn(least: 1);

        void PassOn(int least)
        {
            if (filled[0].Count is var count && count < least)
                return;
            take(count);
            First += count;
            filled.ForEach(values => values.Clear());
        }
    }

    private int? FindOptional(string name)
    {
        int? column = table.Find(name);
        if (column is null)
            absent.Add(name);
        return column;
    }

    private NumberColumn Numbers(int column, Quantity quantity, Gaps gaps, Action<long>? moreThan)
    {
        string stated = table.UnitOf(column, quantity);
        double factor =
            Units.Parse(stated) is { } unit && (unit.Quantity == Quantity.Ratio || quantity.HasFlag(unit.Quantity))
                ? unit.Factor
                : throw new BadInputException(
                    table.Path,
                    $"column {Spelling.Quote(table.Columns[column])}",
                    $"{Spelling.Quote(stated)} is not a known unit for it; {(quantity == Quantity.Ratio ? "it takes none" : $"give it in {Units.Base(quantity)}")}"
                );
        List<double> values = [];
        readers.Add(new NumberReader(column, Take, gaps) { MoreThan = moreThan });
        filled.Add(values);
        return new(this, column, values, factor);

        void Take(long first, ReadOnlySpan<double> run)
        {
            values.AddRange(run);
            if (factor == 1)
                return;
            foreach (ref double value in CollectionsMarshal.AsSpan(values)[^run.Length..])
                value *= factor;
        }
    }

    public WordColumn Words(int column)
    {
        // Names repeat on many rows, so each is kept once.
        List<string> values = [];
        HashSet<string> distinct = [];
        string last = "";
        readers.Add(new WordReader(column, Take));
        filled.Add(values);
        return new(this, column, values);

        void Take(string word)
        {
            if (word != last)
                last = distinct.TryGetValue(word, out string? kept) || !distinct.Add(word) ? kept! : word;
            values.Add(last);
        }
    }
}

internal sealed record NumberColumn(TableColumns Owner, int Index, List<double> Values, double Factor)
{
    public double Checked(int row, Model.Allowed allowed) => Owner.Table.Checked(allowed, Values[row], Owner.First + row, Index);

    /// <summary>Null for an empty cell of an optional column.</summary>
    public double? IfGiven(int row, Model.Allowed allowed) => double.IsNaN(Values[row]) ? null : Checked(row, allowed);
}

internal sealed record WordColumn(TableColumns Owner, int Index, List<string> Values)
{
    public string Required(int row) => Values[row].Length > 0 ? Values[row] : throw Error(row, "the value is missing");

    public BadInputException Error(int row, string cause) => Owner.Table.Error(Owner.First + row, Index, cause);
}
