using System.Globalization;
using JointFatigue.Formats;
using JointFatigue.Formats.Loads;
using JointFatigue.Formats.Tables;

namespace JointFatigue.Tests.Formats;

/// <summary>Tables of many channels and many rows, and the short cuts that reading them takes.</summary>
public sealed class WideTableTests : IDisposable
{
    private const int Channels = 1000,
        Joints = 3,
        Steps = 45;

    private readonly Workspace workspace = new();

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    [InlineData("rsp")]
    public void A_thousand_channels_and_their_forces_each_reach_their_case(string format)
    {
        workspace.Write("joints.csv", "joint,diameter,t1,t2\n0,5,1,1\n1,5,1,1\n2,5,1,1\n");
        workspace.WriteParquet(
            "forces.parquet",
            "SELECT j AS joint, s AS sheet, 'mode_' || c AS \"case\", (10 * c + j) * (3 - 2 * s) AS fx, 0 AS fy, 0 AS fz, 0 AS mx, 0 AS my "
                + $"FROM range({Joints + 1}) a(j), range(1, 3) b(s), range({Channels}) d(c) ORDER BY hash(j, s, c)"
        );
        int[] order = [.. Enumerable.Range(0, Channels).Reverse()];
        var rows = Enumerable.Range(0, Steps).Select(step => string.Join(',', order.Select(c => c - step)));
        workspace.Write("loads.csv", string.Join('\n', [string.Join(',', order.Select(c => $"Mode {c}")), .. rows, ""]));
        if (format == "parquet")
            workspace.WriteParquet("loads.parquet", $"SELECT {string.Join(',', order.Select(Column))} FROM range({Steps}) a(step)");
        if (format == "rsp")
            File.WriteAllBytes(workspace["loads.rsp"], LoadFiles.Rpc([.. order.Select(c => ($"MODE-{c}", "", Values(c)))], perGroup: 16));
        workspace.Write("job.toml", $"joints = \"joints.csv\"\nforces = \"forces.parquet\"\n[[events]]\nloads = \"loads.{format}\"\n");

        using var job = Job.Read(workspace["job.toml"]);
        int[] modes = [.. job.Cases.Select(name => int.Parse(name[5..], CultureInfo.InvariantCulture))];
        var block = new float[Channels * (Steps + 3)];
        job.Events[0].Loads.Read(0, Steps, block, Steps + 3);
        Assert.Equal(modes.SelectMany(Values), block.Chunk(Steps + 3).SelectMany(run => run[..Steps]).Select(x => (double)x));
        foreach (var (j, joint) in job.Joints.Index())
            Assert.Equal(modes.Select(c => -((10.0 * c) + j)), joint.UnitForces.Select(unit => unit.OnSheet2.Fx));
        Assert.Equal(["3"], Assert.Single(job.Warnings).Joints);

        static string Column(int c) => $"{c} - step AS \"Mode {c}\"";

        static double[] Values(int c) => [.. Enumerable.Range(0, Steps).Select(step => (double)(c - step))];
    }

    [Fact]
    public void Numbers_with_exponents_are_rounded_as_the_runtime_rounds_them()
    {
        var random = new Random(1);
        for (int i = 0; i < 20_000; i++)
        {
            string digits = string.Concat(Enumerable.Range(0, random.Next(1, 18)).Select(_ => random.Next(10)));
            string exponent = i % 4 == 0 ? "" : random.Next(-40, 41).ToString("'e+'00;'E-'00", CultureInfo.InvariantCulture),
                text = $"{(i % 3 == 0 ? "-" : "")}{(i % 5 == 0 ? digits : digits.Insert(random.Next(digits.Length + 1), "."))}{exponent}";
            Assert.Equal(
                BitConverter.DoubleToInt64Bits(double.Parse(text, CultureInfo.InvariantCulture)),
                BitConverter.DoubleToInt64Bits(NumberText.ParseOrNaN(text))
            );
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100_000)]
    public void Short_events_of_many_channels_are_read_at_any_stride(int bytesInMemory)
    {
        const int Many = 150;
        using var spool = new LoadSpool(bytesInMemory);
        var histories = Array.ConvertAll([500, 2048 + 300, 1, 700], (int steps) =>
        {
            var history = spool.Begin(Many);
            for (int c = 0; c < Many; c++)
                history.Write(c, 0, Signals.Of(steps, step => (5000 * c) + steps + step));
            return history.Finish(steps);
        });
        foreach (var history in histories)
        {
            foreach (var (first, steps) in Duty.Blocks(history))
            {
                var block = new float[Many * (steps + 16)];
                history.Read(first, steps, block, steps + 16);
                var expected = Signals.Of(block.Length, i =>
                    Math.DivRem(i, steps + 16) is var (c, step) && step < steps ? (5000 * c) + history.Steps + first + step : 0
                );
                Assert.True(expected.AsSpan().SequenceEqual(block));
            }
        }
    }

    public void Dispose() => workspace.Dispose();
}
