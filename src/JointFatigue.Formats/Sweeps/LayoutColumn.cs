using System.Runtime.InteropServices;
using JointFatigue.Formats.Jobs;
using JointFatigue.Formats.Loads;
using JointFatigue.Model;

namespace JointFatigue.Formats.Sweeps;

/// <summary>Two tables with a layout column, in any order of rows. The joints stay in memory, and the forces wait in a temporary file.</summary>
internal sealed class LayoutColumn : LayoutSource
{
    private readonly Spool spool = new(bytesInMemory: 4 << 20);
    private readonly Dictionary<int, List<(long Offset, int Rows)>> pieces = [];
    private readonly List<(string Name, JointsTable Table)> layouts;
    private readonly Dictionary<string, int> inForces;
    private readonly ForceRows forces;
    private long used;

    public LayoutColumn(JobFile job, Action<Warning> warn, CancellationToken cancellation)
    {
        try
        {
            layouts = JointsTable.ReadLayouts(job.JointsPath, job, warn);
            job.Parts.RequireKnown(job.JointsPath);
            forces = new(job.ForcesPath!, manyLayouts: true, rows => Store([.. rows], cancellation), warn);
            if (forces.HasLayouts != (layouts[0].Name.Length > 0) && layouts.Count + forces.Layouts.Count > 2)
                throw new BadInputException(
                    forces.HasLayouts ? job.JointsPath : forces.Path,
                    "there is no column 'layout', but the other table has one; each layout has its own joints and forces"
                );
            inForces =
                forces.HasLayouts != (layouts[0].Name.Length > 0)
                    ? new() { [layouts[0].Name] = 0 }
                    : forces.Layouts.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
            if (layouts.FindIndex(layout => !inForces.ContainsKey(layout.Name)) is >= 0 and int bare)
                throw new BadInputException(forces.Path, $"there are no forces for layout {Spelling.Quote(layouts[bare].Name)}");
            if (inForces.Keys.Except(layouts.Select(layout => layout.Name)).ToList() is [_, ..] spare)
                warn(
                    new(
                        "unused_input",
                        $"{forces.Path}: layouts {Spelling.List(spare)} have no joints in {job.JointsPath}, so are not assessed"
                    )
                );
            Names = layouts.ConvertAll(layout => layout.Name.Length > 0 ? layout.Name : OnlyLayout);
            Inputs = [InputFile.Of("joints", job.JointsPath), InputFile.Of("forces", forces.Path)];
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

    public override IReadOnlyList<string> Names { get; }

    public override List<UnitCase> Cases => forces.Cases;

    public override List<InputFile> Inputs { get; }

    public override JointDetail Detail => layouts[0].Table.Detail;

    public override bool HasReadAll => true;

    public override (JointsTable Table, List<Joint> Joints) Load(int layout, Action<Warning> warn)
    {
        var (name, table) = layouts[layout];
        var rows = new ForceRow[pieces[inForces[name]].Sum(piece => piece.Rows)];
        int next = 0;
        foreach (var (offset, count) in pieces[inForces[name]])
        {
            spool.Read(offset, MemoryMarshal.AsBytes(rows.AsSpan(next, count)));
            next += count;
        }

        try
        {
            return (table, ForcesTable.Assemble(forces, rows, table, warn));
        }
        catch (BadInputException refusal) when (layouts.Count > 1)
        {
            throw new BadInputException($"layout {Spelling.Quote(name)}: {refusal.Message}");
        }
    }

    public override void Dispose()
    {
        spool.Dispose();
        base.Dispose();
    }

    private void Store(ForceRow[] rows, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        foreach (var group in rows.GroupBy(row => row.Layout))
        {
            ForceRow[] own = [.. group];
            var bytes = MemoryMarshal.AsBytes(own.AsSpan());
            spool.Write(used, bytes);
            (CollectionsMarshal.GetValueRefOrAddDefault(pieces, group.Key, out _) ??= []).Add((used, own.Length));
            used += bytes.Length;
        }
    }
}
