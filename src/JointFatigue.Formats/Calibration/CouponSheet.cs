using JointFatigue.Formats.Tables;
using JointFatigue.Model;

namespace JointFatigue.Formats.Calibration;

/// <summary>One sheet of a coupon, as a tests table describes it.</summary>
internal sealed record CouponSheet(int Number, double Diameter, double Thickness, double OtherThickness, Force Unit)
{
    public static readonly (string Name, Func<CouponSheet, double> Of)[] Columns =
    [
        ("diameter", sheet => sheet.Diameter),
        ("thickness", sheet => sheet.Thickness),
        (TestsTable.OtherThickness, sheet => sheet.OtherThickness),
        ("fx", sheet => sheet.Unit.Fx),
        ("fy", sheet => sheet.Unit.Fy),
        ("fz", sheet => sheet.Unit.Fz + 0.0),
        ("mx", sheet => sheet.Unit.Mx + 0.0),
        ("my", sheet => sheet.Unit.My + 0.0),
    ];

    public static IOutputTable Table(IEnumerable<CouponSheet> sheets) =>
        Columns.Aggregate(new OutputTable<CouponSheet>("unit_forces", sheets).Number("sheet", sheet => sheet.Number), (table, column) =>
            table.Number(column.Name, column.Of)
        );
}
