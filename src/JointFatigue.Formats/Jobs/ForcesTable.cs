using System.Globalization;
using JointFatigue.Formats.Loads;
using JointFatigue.Model;

namespace JointFatigue.Formats.Jobs;

/// <summary>The forces table: one row for every joint, sheet and case, with none assumed to be zero.</summary>
internal static class ForcesTable
{
    /// <summary>The joints with their forces, and the cases in the order of those forces.</summary>
    public static (List<Joint> Joints, List<UnitCase> Cases) Read(
        string path,
        JointsTable joints,
        Action<Warning> warn,
        FurtherForces? further = null
    )
    {
        var rows = new ForceRowList();
        var source = new ForceRows(path, manyLayouts: false, rows.Add, warn, further);
        return (Assemble(source, rows, joints, warn), source.Cases);
    }

    /// <summary>The joints with their forces, from the rows of one layout.</summary>
    public static List<Joint> Assemble(ForceRows source, IReadOnlyList<ForceRow> rows, JointsTable joints, Action<Warning> warn)
    {
        var (path, cases, names) = (source.Path, source.Cases, source.Joints);
        if ((long)cases.Count * joints.Joints.Count > Limits.JointCases)
            throw new BadInputException(
                path,
                $"{joints.Joints.Count:N0} joints × {cases.Count:N0} cases is above the limit of {Limits.JointCases:N0}"
            );
        var jointIndex = IndexOfJoints(joints.Joints, NamesIn(rows, names));

        int perJoint = 2 * cases.Count;
        var rowOf = new int[joints.Joints.Count * perJoint];
        Array.Fill(rowOf, -1);
        List<string> spare = [];
        for (int i = 0, named = -1, place = -1; i < rows.Count; i++)
        {
            var row = rows[i];
            if (row.Joint != named)
            {
                (named, place) = (row.Joint, jointIndex.GetValueOrDefault(names[row.Joint], -1));
                if (place < 0)
                    spare.Add(names[named]);
            }

            if (place < 0)
                continue;
            int loadCase = source.RankOfCase[row.Case];
            ref int slot = ref rowOf[(place * perJoint) + (2 * loadCase) + row.Side];
            slot =
                slot < 0
                    ? i
                    : throw new BadInputException(
                        path,
                        source.PlaceOf(row),
                        $"{Describe(names[row.Joint], row.Side, cases[loadCase])} is a duplicate of {source.PlaceOf(rows[slot])}"
                    );
        }

        if (Array.IndexOf(rowOf, -1) is >= 0 and int gap)
        {
            var (j, slot) = Math.DivRem(gap, perJoint);
            string stray = spare.Count == 0 ? "" : $" (the file has rows for {Spelling.Quote(spare[0])}, which is not in the joints table)";
            throw new BadInputException(
                path,
                rowOf.AsSpan(j * perJoint, perJoint).ContainsAnyExcept(-1)
                    ? $"there is no row for {Describe(joints.Joints[j].Name, slot % 2, cases[slot / 2])}{stray}; "
                        + "if its forces are zero, add a row that says so"
                    : $"there are no forces for joint {Spelling.Quote(joints.Joints[j].Name)} ({joints.Path}, {joints.PlaceOf(j)}){stray}"
            );
        }

        WarnOfSpare(spare, path, joints, warn);
        return [.. joints.Joints.Select((entry, j) => entry with { UnitForces = UnitForces(j) })];

        JointForces[] UnitForces(int j)
        {
            var forces = new JointForces[cases.Count];
            for (int c = 0; c < forces.Length; c++)
                forces[c] = new(rows[rowOf[(j * perJoint) + (2 * c)]].Force, rows[rowOf[(j * perJoint) + (2 * c) + 1]].Force);
            return forces;
        }
    }

    public static void WarnOfSpare(IEnumerable<string> names, string path, JointsTable joints, Action<Warning> warn) =>
        warn.Each(Warning.About(names.Distinct(), "unused_input", $"has forces in {path} but no row in {joints.Path}, so is not assessed"));

    /// <summary>Programs that write every column as a float turn joint 12 into 12.0 or 1.2e+01, which matches if nothing else does.</summary>
    public static Dictionary<string, int> IndexOfJoints(IEnumerable<Joint> joints, IEnumerable<string> namesInForces) =>
        IndexOf(joints.Select(joint => joint.Name), namesInForces);

    /// <summary>Likewise for any names, such as those of the cases. With <c>mayRepeat</c>, one may be spelt in both ways.</summary>
    public static Dictionary<string, int> IndexOf(IEnumerable<string> names, IEnumerable<string> namesInForces, bool mayRepeat = false)
    {
        var index = names.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var used = namesInForces.ToHashSet();
        var unmatched = index
            .Where(entry => mayRepeat || !used.Contains(entry.Key))
            .ToLookup(entry => Key(entry.Key), entry => entry.Value);
        foreach (string name in used.Where(name => !index.ContainsKey(name)))
        {
            if (unmatched[Key(name)].ToList() is [int only])
                index[name] = only;
        }

        return index;

        static object Key(string name) => (object?)WholeNumber(name) ?? Accents.Composed(name);

        static decimal? WholeNumber(string text) =>
            decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value) && decimal.IsInteger(value)
                ? value
                : null;
    }

    /// <summary>The joint of each run of rows.</summary>
    private static IEnumerable<string> NamesIn(IReadOnlyList<ForceRow> rows, IList<string> names)
    {
        for (int i = 0, last = -1; i < rows.Count; i++)
        {
            if (rows[i].Joint is var joint && joint != last)
                yield return names[last = joint];
        }
    }

    private static string Describe(string joint, int side, UnitCase loadCase) =>
        $"joint {Spelling.Quote(joint)}, sheet {side + 1}, case {loadCase.Quoted}";
}
