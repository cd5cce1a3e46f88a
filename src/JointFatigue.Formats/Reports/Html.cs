using System.Globalization;
using System.Net;

namespace JointFatigue.Formats.Reports;

/// <summary>Markup. Whatever is put into it that is not itself markup is escaped, so a user's text cannot be forgotten.</summary>
internal readonly record struct Html(string Markup)
{
    public static Html Empty => new("");

    public static Html Of(FormattableString template) =>
        new(string.Format(CultureInfo.InvariantCulture, template.Format, Array.ConvertAll(template.GetArguments(), Escaped)));

    public static Html Join(IEnumerable<Html> parts) => new(string.Join('\n', parts.Select(part => part.Markup)));

    /// <summary>Without the characters that XML and HTML do not allow.</summary>
    public static string Printable(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune => System.Text.Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? "\uFFFD" : rune.ToString())
        );

    /// <summary>Three digits, and every digit of a whole number below a million.</summary>
    public static string Number(double value) =>
        double.IsNaN(value) ? ""
        : double.IsInfinity(value)
            ? value > 0 ? "∞"
                : "−∞"
        : value.ToString(
            Math.Abs(value) switch
            {
                0 => "0",
                < 1e-3 or >= 1e6 => "0.##e0",
                >= 100 => "N0",
                _ => "G3",
            },
            CultureInfo.InvariantCulture
        );

    public static string Percent(double share) => $"{Number(100 * share)} %";

    private static object? Escaped(object? value) =>
        value switch
        {
            Html html => html.Markup,
            int or long or double => value,
            _ => WebUtility.HtmlEncode(Printable(value?.ToString() ?? "")),
        };
}
