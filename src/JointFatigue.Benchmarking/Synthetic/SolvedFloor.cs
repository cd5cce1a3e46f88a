using JointFatigue.Formats;

namespace JointFatigue.Benchmarking.Synthetic;

/// <summary>The welds of <c>datasets/floor</c> with their FE-solved forces, under seeded synthetic loads.</summary>
internal static class SolvedFloor
{
    // Every channel, in N or N·mm, is white noise through three first-order filters.
    private const int Poles = 3;
    private const double Pole = 0.7,
        Deviation = 150;

    public static string[] Cases { get; } =
        [.. from side in (string[])["left", "right"] from load in (string[])["fx", "fy", "fz", "mx", "my", "mz"] select $"{side}_{load}"];

    /// <summary>Returns the path of the job file.</summary>
    public static string Write(long steps, string folder, CancellationToken cancellation)
    {
        foreach (string name in (string[])["joints.csv", "forces.csv"])
        {
            using var packed = Gzip.Open(Shipped.Dataset($"floor/{name}.gz"));
            using var plain = File.Create(Path.Combine(folder, name));
            packed.CopyTo(plain);
        }

        var source = () => SyntheticLoads.LowPass(Cases.Length, Poles, Pole, Deviation, seed: 1);
        string loads = SyntheticJob.Save(SyntheticJob.Loads("loads", Cases, source, steps, cancellation), folder),
            job = Path.Combine(folder, "job.toml");
        File.WriteAllText(job, $"joints = \"joints.csv\"\nforces = \"forces.csv\"\n\n[[events]]\nloads = \"{loads}\"\n");
        return job;
    }
}
