using System.Text;
using System.Text.RegularExpressions;

namespace JointFatigue.Formats.Tables;

/// <summary>A line of a text table, and what it looks like.</summary>
/// <param name="Line">Counted from 1.</param>
/// <param name="Text">The line, without the mark of a comment.</param>
/// <param name="IsComment">Whether it had that mark.</param>
/// <param name="Cells">Its trimmed cells.</param>
internal sealed partial record TextRow(long Line, string Text, bool IsComment, string[] Cells)
{
    public bool[] IsNumber { get; } = Array.ConvertAll(Cells, NumberText.IsNumber);

    public long LastLine => Line + Text.AsSpan().Count('\n');

    public int Numbers => IsNumber.AsSpan().Count(true);

    /// <summary>The cells up to the last one that is not empty.</summary>
    public int Filled => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public string First => Cells.FirstOrDefault() ?? "";

    public bool IsAllNumbers => !IsComment && Numbers == Cells.Count(cell => cell.Length > 0);

    /// <summary>Nothing but numbers and the words that stand in for them.</summary>
    public bool IsAllValues => !IsComment && Cells.Index().All(cell => IsNumber[cell.Index] || IsMissing(cell.Item));

    /// <summary>No numbers but 1, and at least one thing that can only be a unit.</summary>
    public bool IsUnits =>
        Numbers == Cells.Count(cell => cell == "1")
        && Cells.Any(cell => cell is ['[', .., ']'] || (Numbers == 0 && (IsDashes(cell) || IsBracketedWord(cell))) || IsUnit(cell));

    /// <summary>For a row whose place does not suggest units: at least half of its cells are units, and the rest are short.</summary>
    public bool IsMostlyUnits =>
        IsUnits
        && Cells.Any(IsUnit)
        && 2 * Cells.Count(cell => IsUnit(cell) || UnitText.IsBracketed(cell) || cell is "" or "-" or "1") >= Cells.Length
        && Cells.All(cell => IsUnit(cell) || UnitText.IsBracketed(cell) || (cell.Length <= 8 && !cell.Contains(' ')));

    /// <summary>Enough to tell a row of units from a title such as <c>Size,M</c>.</summary>
    public bool IsSurelyUnits =>
        IsMostlyUnits
        && (Cells.Count(IsUnit) > 1 || Cells.All(cell => IsUnit(cell) || UnitText.IsBracketed(cell) || cell is "" or "-" or "1"));

    /// <summary>What follows a first word such as <c>Units:</c>, or null if there is no such word.</summary>
    public string? AfterUnitLabel => UnitLabel().Match(Text) is { Success: true } label ? Text[label.Length..] : null;

    /// <summary>Each cell is a type, a rule, or a setting such as <c>dt = 10 ms</c>.</summary>
    public bool IsSettings => Numbers == 0 && Cells.All(cell => cell.Length == 0 || IsDashes(cell) || Setting().IsMatch(cell));

    /// <summary>Its first cell names a setting or a statistic, so that its numbers are no samples.</summary>
    public bool IsLabelled => Label().IsMatch(First);

    public static TextRow Of(long line, string text, char separator)
    {
        bool comment = StartsComment(text);
        text = comment ? text.TrimStart().TrimStart('#', '/') : text;
        return new(line, text, comment, separator == ' ' ? Aligned(text) : Split(text, separator));
    }

    /// <summary>A line that starts with # or //, but not with a spreadsheet's error value.</summary>
    public static bool StartsComment(ReadOnlySpan<char> line)
    {
        line = line.TrimStart();
        return line is ['/', '/', ..] || (line is ['#', ..] && !SpreadsheetError().IsMatch(line));
    }

    /// <summary>What stands for no unit, or underlines a name.</summary>
    public static bool IsDashes(string cell) => cell.Length > 0 && !cell.AsSpan().ContainsAnyExcept('-', '–');

    /// <summary>What programs write where they have no value.</summary>
    public static bool IsMissing(string cell) => Missing().IsMatch(cell) || SpreadsheetError().IsMatch(cell);

    public static string[] Split(string line, char separator)
    {
        if (!line.Contains('"', StringComparison.Ordinal) && separator != ' ')
            return line.Split(separator, StringSplitOptions.TrimEntries);
        List<string> cells = [];
        var cell = new StringBuilder();
        bool quoted = false,
            started = false;
        for (int i = 0; i <= line.Length; i++)
        {
            if (i == line.Length || (!quoted && (separator == ' ' ? line[i] is ' ' or '\t' : line[i] == separator)))
            {
                if (started || separator != ' ')
                    cells.Add(cell.ToString().Trim());
                (started, cell.Length) = (false, 0);
            }
            else if (line[i] == '"' && !(quoted && i + 1 < line.Length && line[i + 1] == '"'))
            {
                (quoted, started) = (!quoted, true);
            }
            else
            {
                cell.Append(line[i]);
                (started, i) = (true, line[i] == '"' ? i + 1 : i);
            }
        }

        return [.. cells];
    }

    /// <summary>Whether the rows differ in nothing but spacing and separators.</summary>
    public bool Repeats(TextRow other) => Squeezed(Text) == Squeezed(other.Text);

    public bool HasNumberIn(int column) => column < IsNumber.Length && IsNumber[column];

    private static string Squeezed(string text) => string.Concat(text.Where(c => !char.IsWhiteSpace(c) && c is not (',' or ';' or '"')));

    private static bool IsBracketedWord(string cell) => UnitText.IsBracketed(cell) && !NumberText.IsNumber(cell[1..^1]);

    private static bool IsUnit(string cell) => UnitText.IsUnit(UnitText.Bare(cell));

    /// <summary>Between aligned spaces, brackets hold their words together, and a unit belongs to the name before it.</summary>
    private static string[] Aligned(string line)
    {
        List<string> words = [];
        foreach (string word in Split(line, ' '))
        {
            if (words is [.., ['[' or '(' or '{', ..] open] && !open.AsSpan().ContainsAny("])}") && open.Length < 20)
                words[^1] += $" {word}";
            else
                words.Add(word);
        }

        if (words.All(word => UnitText.IsBracketed(word) || word == "-" || IsUnit(word)) || UnitLabel().IsMatch(line))
            return [.. words];
        List<string> cells = [];
        for (int i = 0; i < words.Count; i++)
        {
            if (i > 0 && (words[i] is ['[', ..] || IsBracketedWord(words[i])))
                cells[^1] += $" {words[i]}";
            else if (i > 0 && words[i] is "in" or "/" && i + 1 < words.Count && IsUnit(words[i + 1]))
                cells[^1] += $" {words[i]} {words[++i]}";
            else
                cells.Add(words[i]);
        }

        return [.. cells];
    }

    [GeneratedRegex("^#(?:N/A|DIV/|VALUE!|REF!|NUM!|NAME\\?|NULL!|NV|WERT!)")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"^(?:[+-]?(?:nan|inf|infinity|∞)|nat|n/?a|<na>|null|none|missing|\?|)$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing();

    [GeneratedRegex(
        @"^[\s""]*(?:(?:y|channel|eng\.?|engineering|physical)[_ ]?)?"
            + @"(?:units?[_ ]?labels?|units|einheiten|unités|(?:unit|einheit|unité)(?! +[^\s:=]+ +\S))(?![\w-])""? *[:=]?""?",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex UnitLabel();

    [GeneratedRegex(
        @"^(?:\p{L}[^=:]*(?:=|:(?!\d\d)).*|[=*_~]{3,}.*"
            + @"|huge|(?:u?int|float|real)\d*|integer|double|single|long|short|string|text|date(?:time)?)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Setting();

    [GeneratedRegex(
        @"^(?:(?:sampl(?:e|ing)[_ ]?)?(?:rate|frequency|interval)|samples|points|channels?|d?t0?|x0|delta[_ ]?[xt]|gain|scale|factor|offset"
            + @"|range|sensitivity|(?:grand )?totals?|summe?|gesamt|mean|average|avg|mittelwert|median|rms|count|(?:min|max)(?:imum)?"
            + @"|std\.?(?:[_ ]?dev)?|stdev|standard deviation)\.? *(?:[\[(].*[\])])? *[:=]?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Label();
}
