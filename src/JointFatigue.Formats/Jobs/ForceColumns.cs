using JointFatigue.Formats.Tables;
using JointFatigue.Model;

namespace JointFatigue.Formats.Jobs;

/// <summary>The columns that the tables of unit forces and of force histories have in common.</summary>
internal sealed class ForceColumns
{
    public static readonly string[] Names = ["joint", "sheet", "fx", "fy", "fz", "mx", "my"];

    public static readonly Allowed SheetNumber = new(x => x is 1 or 2, "must be 1 or 2");

    private readonly NumberColumn sheet;
    private readonly NumberColumn[] parts;

    public ForceColumns(TableColumns columns)
    {
        (Joint, sheet) = (columns.Words("joint"), columns.Numbers("sheet"));
        parts = [.. Names[2..].Select(name => columns.Numbers(name, name[0] == 'f' ? Quantity.Force : Quantity.Moment | Quantity.Length))];
        Numbers = [sheet, .. parts];

        // Torsion does no damage, but a NaN in it means that the export went wrong.
        Torsion = columns.OptionalNumbers("mz", Quantity.Moment | Quantity.Length);
    }

    public WordColumn Joint { get; }

    /// <summary>The sheet, and then the five forces.</summary>
    public NumberColumn[] Numbers { get; }

    public NumberColumn? Torsion { get; }

    /// <summary>0 for sheet 1, and 1 for sheet 2.</summary>
    public int Side(int row) => (int)sheet.Checked(row, SheetNumber) - 1;

    public Force ForceIn(int row) => new(Part(0, row), Part(1, row), Part(2, row), Part(3, row), Part(4, row));

    private double Part(int index, int row) => parts[index].Checked(row, Limits.Load);
}
