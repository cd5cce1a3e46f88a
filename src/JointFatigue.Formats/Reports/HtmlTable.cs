namespace JointFatigue.Formats.Reports;

/// <summary>A table that sorts by any column.</summary>
internal sealed class HtmlTable<TRow>(IEnumerable<TRow> rows)
{
    private readonly List<(Html Header, Func<TRow, Html> Cell)> columns = [];

    public HtmlTable<TRow> Text(string header, Func<TRow, string?> text) => Markup(header, row => Html.Of($"{text(row)}"));

    public HtmlTable<TRow> Markup(string header, Func<TRow, Html> content)
    {
        columns.Add((Html.Of($"<th><button>{header}</button></th>"), row => Html.Of($"<td>{content(row)}</td>")));
        return this;
    }

    /// <summary>NaN leaves a cell empty.</summary>
    public HtmlTable<TRow> Number(string header, Func<TRow, double> value)
    {
        columns.Add(
            (Html.Of($"<th class=number><button>{header}</button></th>"), row =>
                Html.Of($"<td class=number data-value={value(row):G9}>{Html.Number(value(row))}</td>")
            )
        );
        return this;
    }

    public Html ToHtml() =>
        Html.Of(
            $"<div class=scroll><table><thead><tr>{Html.Join(columns.Select(column => column.Header))}</tr></thead><tbody>{Html.Join(rows.Select(row => Html.Of($"<tr>{Html.Join(columns.Select(column => column.Cell(row)))}</tr>")))}</tbody></table></div>"
        );
}
