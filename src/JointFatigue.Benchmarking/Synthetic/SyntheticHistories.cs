using JointFatigue.Formats.Tables;
using JointFatigue.Model;

namespace JointFatigue.Benchmarking.Synthetic;

/// <summary>Writes a body's first event as its joints' own force histories, all joints at each time in turn, as a solver would.</summary>
internal static class SyntheticHistories
{
    /// <summary>Returns the path of the job file.</summary>
    public static string Write(SyntheticBody body, string folder, CancellationToken cancellation)
    {
        Joint[] joints = [.. body.MakeJoints()];
        var table = new OutputTable<Row>("histories", Rows(body, joints, cancellation))
            .Number("joint", row => row.Joint)
            .Number("sheet", row => row.Sheet)
            .Number("time", row => row.Step / 1000.0)
            .Number("fx", row => (float)row.Force.Fx)
            .Number("fy", row => (float)row.Force.Fy)
            .Number("fz", row => (float)row.Force.Fz)
            .Number("mx", row => (float)row.Force.Mx)
            .Number("my", row => (float)row.Force.My);
        string names = SyntheticJob.Save(SyntheticJob.Joints(joints.Select(joint => (0, joint)), layouts: false), folder),
            job = Path.Combine(folder, "job.toml");
        File.WriteAllText(job, $"joints = \"{names}\"\n\n[[events]]\nforces = \"{SyntheticJob.Save(table, folder)}\"\n");
        return job;
    }

    private static IEnumerable<Row> Rows(SyntheticBody body, Joint[] joints, CancellationToken cancellation)
    {
        var source = body.LoadsOf(0);
        for (long step = 0; step < body.StepsOf(0); step++)
        {
            cancellation.ThrowIfCancellationRequested();
            float[][] loads = source.Next(1);
            for (int j = 0; j < joints.Length; j++)
            {
                Force first = default,
                    second = default;
                for (int c = 0; c < loads.Length; c++)
                {
                    var unit = joints[j].UnitForces[c];
                    (first, second) = (first.Plus(Times(unit.OnSheet1, loads[c][0])), second.Plus(Times(unit.OnSheet2, loads[c][0])));
                }

                yield return new(j + 1, 1, step, first);
                yield return new(j + 1, 2, step, second);
            }
        }
    }

    private static Force Times(Force unit, double load) =>
        new(load * unit.Fx, load * unit.Fy, load * unit.Fz, load * unit.Mx, load * unit.My);

    private readonly record struct Row(int Joint, int Sheet, long Step, Force Force);
}
