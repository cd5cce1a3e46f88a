namespace JointFatigue.Tests.Batch;

public sealed class StoredFormatTests
{
    [Theory]
    [InlineData("run", "joints", "life")]
    [InlineData("scatter", "joint_life", "nominal_life")]
    [InlineData("sweep", "layouts", "life")]
    public void Shards_of_format_1_still_merge(string command, string table, string column)
    {
        using var workspace = new Workspace();
        Workspace
            .Command("merge", Repository.Data($"stored-1/{command}"), "--job", Repository.Data("stored-1/job.toml"), "--out", workspace.Out)
            .Succeeds();
        double range = 2000 * ((1 / (5 * Math.PI)) + (0.6 * 1.872 * 0.5 / 5));
        Close.To(Math.Pow(range / 2900, -1 / 0.1667) / 1000, workspace.Result($"{table}.parquet", column)[0], 1e-5);
    }
}
