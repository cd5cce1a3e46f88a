using JointFatigue.Formats.Loads;
using JointFatigue.Formats.Tables;
using JointFatigue.Model;

namespace JointFatigue.Formats.Jobs;

/// <summary>A checked row of a forces table. Its names are places in the lists of <see cref="ForceRows"/>.</summary>
internal readonly record struct ForceRow(long Row, int Layout, int Joint, int Case, int Side, Force Force);

/// <summary>By joint and case, as a forces table names them: see <see cref="FurtherColumns"/>.</summary>
internal sealed class FurtherForces : Dictionary<(string Joint, string Case), double[]>;

/// <summary>Streams a forces table, and keeps its names.</summary>
internal sealed class ForceRows
{
    private readonly Names layouts = new(),
        joints = new(),
        cases = new();
    private readonly TableFile table;

    /// <param name="path">The table.</param>
    /// <param name="manyLayouts">Whether it may hold more than one layout.</param>
    /// <param name="take">Takes its rows, a batch at a time, in room that is used again.</param>
    /// <param name="warn">Takes warnings.</param>
    /// <param name="further">Takes what the rows on sheet 1 have beyond a <see cref="Force"/>.</param>
    public ForceRows(
        string path,
        bool manyLayouts,
        Action<ReadOnlySpan<ForceRow>> take,
        Action<Warning> warn,
        FurtherForces? further = null
    )
    {
        using var opened = table = TableFile.Open(path, warn, [.. ForceColumns.Names, "case"]);
        var columns = new TableColumns(table);
        var parts = new ForceColumns(columns);
        var (loadCase, layout) = (columns.Words("case"), columns.OptionalWords("layout"));
        var loads = new CaseColumns(columns);
        var label = columns.WordsIfAny("case_label");
        Dictionary<string, string> labels = [];
        var beyond = further is null ? null : new FurtherColumns(columns, parts.Torsion);
        HasLayouts = layout is not null;
        ForceRow[] batch = [];
        columns.ReadInBatches(manyLayouts ? long.MaxValue : 2 * Limits.JointCases, warn, PassOn);

        // Sorted, so that the order of the rows changes no bit of the result.
        Cases =
        [
            .. cases
                .Keys.Order(StringComparer.Ordinal)
                .Select(name => new UnitCase(name, loads.LoadOf(name)) { Label = labels.GetValueOrDefault(name) }),
        ];
        if (Cases.Count > Limits.Channels)
            throw new BadInputException(path, $"there are {Cases.Count:N0} cases, and the limit is {Limits.Channels:N0}");
        var rank = Cases.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        RankOfCase = [.. cases.Keys.Select(name => rank[name])];

        void PassOn(int count)
        {
            if (batch.Length < count)
                batch = new ForceRow[count];
            for (int row = 0; row < count; row++)
                batch[row] = Row(row);
            take(batch.AsSpan(0, count));
        }

        ForceRow Row(int row)
        {
            loads.Take(row, loadCase.Required(row));
            if (label?.Values[row] is [_, ..] text && text != loadCase.Values[row])
                labels.TryAdd(loadCase.Values[row], text);
            if (beyond is not null && parts.Side(row) == 0)
            {
                var values = new double[beyond.Count];
                further![(parts.Joint.Required(row), loadCase.Required(row))] = values[..beyond.Read(row, values)];
            }

            int own = layouts.Place((manyLayouts ? layout?.Required(row) : layout?.Values[row]) ?? "");
            return own > 0 && !manyLayouts
                ? throw JointsTable.SecondLayout(layout!, row, Layouts[0])
                : new(
                    columns.First + row,
                    own,
                    joints.Place(parts.Joint.Required(row)),
                    cases.Place(loadCase.Required(row)),
                    parts.Side(row),
                    parts.ForceIn(row)
                );
        }
    }

    public string Path => table.Path;

    public bool HasLayouts { get; }

    public IList<string> Layouts => layouts.Keys;

    public IList<string> Joints => joints.Keys;

    /// <summary>In the order of a joint's unit forces.</summary>
    public List<UnitCase> Cases { get; }

    /// <summary>From <see cref="ForceRow.Case"/> to a place in <see cref="Cases"/>.</summary>
    public int[] RankOfCase { get; }

    public string PlaceOf(ForceRow row) => table.PlaceOf(row.Row);

    /// <summary>Names in the order of their first row. Most rows have the name of the row before, or the next one.</summary>
    private sealed class Names
    {
        private readonly Dictionary<string, int> places = [];
        private int last;

        public List<string> Keys { get; } = [];

        public int Place(string name)
        {
            if (last < Keys.Count && ReferenceEquals(Keys[last], name))
                return last;
            if (last + 1 < Keys.Count && ReferenceEquals(Keys[last + 1], name))
                return ++last;
            if (places.TryAdd(name, Keys.Count))
                Keys.Add(name);
            return last = places[name];
        }
    }
}
