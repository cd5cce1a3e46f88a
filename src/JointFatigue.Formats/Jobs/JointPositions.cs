using JointFatigue.Formats.Tables;
using JointFatigue.Model;

namespace JointFatigue.Formats.Jobs;

/// <summary>The columns x, y and z of a joints table. They only serve pictures, so what is wrong with them is a warning.</summary>
internal static class JointPositions
{
    private static readonly string[] Names = ["x", "y", "z"];

    /// <summary>In mm, for the joints that have all three.</summary>
    public static Dictionary<string, Vec3> Read(string path, Action<string> warn)
    {
        try
        {
            using var table = TableFile.Open(path, warn: _ => { }, ["joint", "diameter", "t1", "t2"]);
            if (Array.Exists(Names, name => table.Find(name) is null))
                return [];
            var columns = new TableColumns(table);
            var (joints, at) = (
                columns.Words("joint").Values,
                Array.ConvertAll(Names, name => columns.OptionalNumbers(name, Quantity.Length)!)
            );
            var allowed = Allowed.Between(-1e12, 1e12, " mm");
            Dictionary<string, Vec3> positions = [];
            for (int row = 0, rows = columns.Read(Limits.Joints, warn: _ => { }); row < rows; row++)
            {
                if (
                    (at[0].IfGiven(row, allowed), at[1].IfGiven(row, allowed), at[2].IfGiven(row, allowed)) is
                    (double x, double y, double z)
                )
                    positions[joints[row]] = new(x, y, z);
            }

            foreach (
                string warning in Engine.ModelWarnings.Naming(
                    joints.FindAll(joint => !positions.ContainsKey(joint)),
                    $"x, y or z is missing in {path}, so the pictures leave this out"
                )
            )
                warn(warning);
            return positions;
        }
        catch (BadInputException refusal)
        {
            warn($"{refusal.Message}; so the joints are not drawn in space");
            return [];
        }
    }
}
