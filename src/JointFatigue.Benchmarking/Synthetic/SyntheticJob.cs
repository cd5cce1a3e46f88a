using JointFatigue.Formats;
using JointFatigue.Formats.Output;
using JointFatigue.Formats.Tables;
using JointFatigue.Formats.Toml;
using JointFatigue.Model;
using JointFatigue.Studies.Sweep;

namespace JointFatigue.Benchmarking.Synthetic;

/// <summary>Writes a synthetic body as a job, in the files that a user would bring.</summary>
internal static class SyntheticJob
{
    private const int StepsAtOnce = 8192;

    /// <summary>Returns the path of the job file.</summary>
    public static string Write(SyntheticBody body, string folder, TableFormat format, CancellationToken cancellation = default) =>
        Write(body, null, folder, format, null, cancellation);

    /// <summary>A job for sweep, in which each layout is a body of its own seed.</summary>
    public static string WriteLayouts(SyntheticBody body, int layouts, string folder, CancellationToken cancellation = default) =>
        Write(body, layouts, folder, TableFormat.Parquet, null, cancellation);

    /// <summary>Either kind of job, with word of any edited files that it meets in the folder.</summary>
    public static string Write(
        SyntheticBody body,
        int? layouts,
        string folder,
        TableFormat format,
        Action<Warning>? warn,
        CancellationToken cancellation
    )
    {
        var joints = Enumerable
            .Range(0, layouts ?? 1)
            .SelectMany(layout => (body with { Seed = unchecked(body.Seed + layout) }).MakeJoints(), (layout, joint) => (layout, joint));
        return Write(body, Joints(joints, layouts is not null), Forces(joints, layouts is not null), folder, format, warn, cancellation);
    }

    /// <summary>A job for sweep, of these layouts under the body's loads.</summary>
    public static string WriteLayouts(SyntheticBody body, IReadOnlyList<Layout> layouts, string folder, CancellationToken cancellation)
    {
        var joints = layouts.Index().SelectMany(entry => entry.Item.Joints, (entry, joint) => (entry.Index, joint));
        return Write(body, Joints(joints, layouts: true), Forces(joints, layouts: true), folder, TableFormat.Parquet, null, cancellation);
    }

    /// <summary>A job whose forces have the column mz, which removing joints needs.</summary>
    public static string WriteWithTorsion(SyntheticBody body, string folder, CancellationToken cancellation)
    {
        var joints = body.MakeJoints().Select(joint => (0, joint));
        var forces = Forces(joints, layouts: false).Number("mz", _ => 0.0);
        return Write(body, Joints(joints, layouts: false), forces, folder, TableFormat.Parquet, null, cancellation);
    }

    private static string Write(
        SyntheticBody body,
        IOutputTable joints,
        IOutputTable forces,
        string folder,
        TableFormat format,
        Action<Warning>? warn,
        CancellationToken cancellation
    )
    {
        IOutputTable[] tables = [joints, forces, .. Enumerable.Range(0, body.Events).Select(i => Loads(body, i, cancellation))];
        string[] files = Array.ConvertAll(tables, table => OutputFolder.FileName(table.Name, format));
        using var output = new OutputFolder(folder, "generate", "generate.json", [.. files, "job.toml"], warn) { Editable = ["job.toml"] };
        foreach (var table in tables)
            output.Write(table, format);

        string arguments = FormattableString.Invariant(
            $"--joints {body.Joints} --channels {body.Channels} --steps {body.Steps} --events {body.Events} --signal {Spelling.Of(body.Signal)} --spread {body.Spread} --seed {body.Seed}"
        );
        var events = Enumerable
            .Range(0, body.Events)
            .Select(i =>
                $"\n[[events]]\nname = \"{tables[i + 2].Name}\"\nloads = \"{files[i + 2]}\"\nrepeats = {SyntheticBody.RepeatsOf(i)}\n"
            );
        output.Write(
            "job.toml",
            $"""
            # Synthetic data, from: jointfatigue generate {arguments}
            format_version = {TomlSection.FormatVersion}
            joints = "{files[0]}"
            forces = "{files[1]}"
            {string.Concat(events)}
            """
        );
        output.KeepEditsUnlessOutdated("job.toml");
        var record = Records.Start("generate");
        record["synthetic"] = true;
        record["arguments"] = arguments;
        output.Commit(record);
        return Path.Combine(folder, "job.toml");
    }

    private static string Channel(int index) => $"ch{index + 1:D2}";

    private static OutputTable<T> WithLayout<T>(OutputTable<T> table, bool wanted, Func<T, int> layout) =>
        wanted ? table.Number("layout", layout) : table;

    public static OutputTable<(int Layout, Joint Joint)> Joints(IEnumerable<(int Layout, Joint Joint)> joints, bool layouts) =>
        WithLayout(new OutputTable<(int Layout, Joint Joint)>("joints", joints), layouts, row => row.Layout)
            .Joint(integers: true, row => row.Joint.Name)
            .Number("diameter", row => row.Joint.Diameter)
            .Number("t1", row => row.Joint.Sheet1.Thickness)
            .Number("t2", row => row.Joint.Sheet2.Thickness)
            .Number("x", row => PlaceOf(row.Joint).X)
            .Number("y", row => PlaceOf(row.Joint).Y)
            .Number("z", row => PlaceOf(row.Joint).Z);

    /// <summary>Somewhere on a dozen seams along a rounded body of a car's size, for the sake of the pictures.</summary>
    private static Vec3 PlaceOf(Joint joint)
    {
        int number = int.Parse(joint.Name, System.Globalization.CultureInfo.InvariantCulture);
        double along = number * (Math.Sqrt(5) - 1) / 2 % 1,
            girth = 0.5 + (0.5 * double.SinPi(along));
        var (sin, cos) = double.SinCosPi(((number % 12) + 0.5) / 6);
        return new(Math.Round(4500 * along), Math.Round(900 * girth * cos), Math.Round(700 * girth * (1 + sin)));
    }

    private static OutputTable<(int Layout, string Joint, int Sheet, int Case, Force Force)> Forces(
        IEnumerable<(int Layout, Joint Joint)> joints,
        bool layouts
    )
    {
        var rows =
            from entry in joints
            from sheet in Enumerable.Range(1, 2)
            from unit in entry.Joint.UnitForces.Index()
            select (entry.Layout, entry.Joint.Name, sheet, unit.Index, sheet == 1 ? unit.Item.OnSheet1 : unit.Item.OnSheet2);
        return WithLayout(new OutputTable<(int Layout, string Joint, int Sheet, int Case, Force Force)>("forces", rows), layouts, row =>
                row.Layout
            )
            .Joint(integers: true, row => row.Joint)
            .Number("sheet", row => row.Sheet)
            .Text("case", row => Channel(row.Case))
            .Number("fx", row => row.Force.Fx)
            .Number("fy", row => row.Force.Fy)
            .Number("fz", row => row.Force.Fz)
            .Number("mx", row => row.Force.Mx)
            .Number("my", row => row.Force.My);
    }

    private static OutputTable<(float[][] Channels, int Step)> Loads(SyntheticBody body, int index, CancellationToken cancellation)
    {
        string[] channels = [.. Enumerable.Range(0, body.Channels).Select(Channel)];
        return Loads($"event{index + 1:D2}", channels, () => body.LoadsOf(index), body.StepsOf(index), cancellation);
    }

    /// <summary>The source is made when the table is written.</summary>
    public static OutputTable<(float[][] Channels, int Step)> Loads(
        string name,
        string[] columns,
        Func<ILoadSource> source,
        long steps,
        CancellationToken cancellation
    )
    {
        var table = new OutputTable<(float[][] Channels, int Step)>(name, Rows());
        foreach (var (channel, column) in columns.Index())
            table.Number(column, row => row.Channels[channel][row.Step]);
        return table;

        IEnumerable<(float[][], int)> Rows()
        {
            var loads = source();
            for (long left = steps; left > 0; left -= StepsAtOnce)
            {
                cancellation.ThrowIfCancellationRequested();
                float[][] channels = loads.Next((int)Math.Min(left, StepsAtOnce));
                for (int step = 0; step < channels[0].Length; step++)
                    yield return (channels, step);
            }
        }
    }

    /// <summary>Writes a table as Parquet into a temporary folder, and returns the file's name.</summary>
    public static string Save(IOutputTable table, string folder)
    {
        string name = OutputFolder.FileName(table.Name, TableFormat.Parquet);
        using var file = File.Create(Path.Combine(folder, name));
        table.Write(file, TableFormat.Parquet);
        return name;
    }
}
