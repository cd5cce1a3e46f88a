using System.Diagnostics;
using JointFatigue.Formats.Checkpoints;
using JointFatigue.Formats.Output;

namespace JointFatigue.Tests.Batch;

public sealed class ResumeTests
{
    [SkippableTheory]
    [MemberData(nameof(LongJob.Commands), MemberType = typeof(LongJob))]
    public void Twenty_kills_change_no_result(string command)
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        using var job = new LongJob(command, command == "scatter" ? 10_000 : 100_000);
        var expected = job.Uninterrupted();
        var (random, kills, resumed) = (new Random(7), 0, 0);
        while (kills < 20)
        {
            // Half the moments follow the storing of a part, so that some fall in the work whatever the machine's speed.
            int parts = LongJob.Parts(job.Workspace.Out).Length;
            using var process = job.Start();
            bool afterPart = random.Next(2) == 0;
            LongJob.Await(() => !afterPart || process.HasExited || LongJob.Parts(job.Workspace.Out).Length != parts);
            if (!process.WaitForExit(random.Next(afterPart ? 100 : 700)))
                process.Kill();
            string errors = Ended(process);
            resumed += errors.Contains("resuming after", StringComparison.Ordinal) ? 1 : 0;
            Assert.True(process.ExitCode is 0 or 137, errors);
            kills += process.ExitCode == 0 ? 0 : 1;
            if (process.ExitCode == 0)
                Assert.Equal(expected, LongJob.Results(job.Workspace.Out));
        }

        job.Run().Succeeds();
        Assert.Equal(expected, LongJob.Results(job.Workspace.Out));
        Assert.Equal(
            Directory.GetFileSystemEntries(job.Workspace["whole"]).Length,
            Directory.GetFileSystemEntries(job.Workspace.Out).Length
        );
        Assert.NotEqual(0, resumed);
    }

    [SkippableTheory]
    [InlineData("TERM")]
    [InlineData("USR1")]
    [InlineData("INT")]
    public void A_signal_stops_the_work_and_keeps_its_parts(string signal)
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        using var job = new LongJob("scatter", 100_000);
        using var process = job.Start();
        LongJob.Await(() => LongJob.Parts(job.Workspace.Out).Length > 0);
        job.Run().IsRefused("another process");
        Shell.Run(["sh", "-c", $"kill -s {signal} {process.Id}"]).Succeeds();
        Assert.Contains("resume", Ended(process), StringComparison.Ordinal);
        Assert.Equal(1, process.ExitCode);
        Assert.NotEmpty(LongJob.Parts(job.Workspace.Out));
        Assert.Empty(Directory.GetFiles(job.Workspace.Out));
    }

    [Fact]
    public void Parts_of_other_inputs_or_settings_and_damaged_ones_are_not_used()
    {
        using var job = new LongJob("scatter", 300);
        job.Run("--shard", "0/1").Succeeds();
        Assert.Contains("resuming after 40 of 40", job.Run("--shard", "0/1").Succeeds().Errors, StringComparison.Ordinal);
        StartsAfresh(job.Run("--shard", "0/1", "--seed", "2"));
        job.Workspace.Replace("job/job.toml", "repeats = 10", "repeats = 11");
        StartsAfresh(job.Run("--shard", "0/1"));

        string part = LongJob.Parts(job.Workspace.Out)[^1];
        File.WriteAllBytes(part, [.. File.ReadAllBytes(part).Select((value, i) => (byte)(i == 12 ? ~value : value))]);
        Workspace.Command("merge", job.Workspace.Out).IsRefused(Path.GetFileName(part), "damaged");
        Assert.Contains("0 of 1 shards are finished", Workspace.Command("status", job.Workspace.Out).Output, StringComparison.Ordinal);
        Assert.Contains("damaged", job.Run("--shard", "0/1").Succeeds().Errors, StringComparison.Ordinal);
        Workspace.Command("merge", job.Workspace.Out, "--threads", "1").Succeeds();
        Assert.Equal(job.Uninterrupted(), LongJob.Results(job.Workspace.Out));

        static void StartsAfresh(Outcome outcome)
        {
            Assert.Contains("other inputs or settings", outcome.Succeeds().Errors, StringComparison.Ordinal);
            Assert.DoesNotContain("resuming", outcome.Errors, StringComparison.Ordinal);
        }
    }

    [SkippableFact]
    public void A_full_disk_harms_no_finished_part()
    {
        Skip.IfNot(File.Exists("/dev/full"));
        using var workspace = new Workspace();
        var checkpoint = new Checkpoint(workspace[""], "run", new('a', 64), "cpu");
        checkpoint.Save((0, 1), [2, 5]);
        File.CreateSymbolicLink(Path.Combine(checkpoint.Folder, ".writing-1-2.part"), "/dev/full");
        Assert.Throws<IOException>(() => checkpoint.Save((1, 2), [5]));
        Assert.Equal([checkpoint.PathOf((0, 1))], Directory.GetFiles(checkpoint.Folder));
        Assert.Equal([2, 5], checkpoint.Load((0, 1)));
    }

    [Fact]
    public void Results_that_were_half_moved_into_place_are_replaced()
    {
        using var workspace = Workspace.WithSmallJob();
        using (var output = new OutputFolder(workspace.Out, "run", "run.json", []))
        {
            output.Write("joints.parquet", "moved");
            output.Write("events.parquet", "not moved");
            Directory.CreateDirectory(workspace["out/events.parquet"]);
            Assert.ThrowsAny<IOException>(() => output.Commit(Records.Start("run")));
        }

        Directory.Delete(workspace["out/events.parquet"]);
        Assert.Equal("moved", File.ReadAllText(workspace["out/joints.parquet"]));
        Assert.Equal(2, workspace.Damages().Length);
    }

    private static string Ended(Process process)
    {
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return errors;
    }
}
