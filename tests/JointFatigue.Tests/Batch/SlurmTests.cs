namespace JointFatigue.Tests.Batch;

public sealed class SlurmTests
{
    private const string Awkward = "it's $HOME `x` \"50%\" ; out";

    [SkippableFact]
    public void An_array_that_is_requeued_and_resubmitted_gives_the_tables_of_one_run()
    {
        using var slurm = new SlurmCluster();
        slurm.Start();

        // Long enough that shard 0 has seconds of work left after its first part.
        using var job = new LongJob("sweep", 500_000);
        string folder = job.Workspace[Awkward];
        string[] submit = ["submit", .. job.Arguments, "--out", folder, "--shards", "3", "--partition", "p", "--time", "10"];
        Command([.. submit, "--sbatch=--hold"]).Succeeds();
        Command(submit).IsRefused("still at work");
        var record = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "slurm", "submit.json")))!;
        string array = $"{record["arrays"]![0]}";

        // Shard 0 is pre-empted after its first part, and shard 2 is lost, which takes the merge with it.
        slurm.Run("scontrol", "release", $"{array}_0").Succeeds();
        LongJob.Await(() => LongJob.Parts(folder).Length > 0, () => slurm.Run("scontrol", "show", "job").Output);
        slurm.Run("scontrol", "requeue", $"{array}_0").Succeeds();
        LongJob.Await(() => slurm.Run("squeue", "--noheader", "--format=%T", "-j", $"{array}_0").Output.Trim() == "PENDING");

        // Slurm would wait two minutes, but refuses to launch a job in the second in which it ended it.
        slurm.Run("scontrol", "update", $"JobId={array}_0", "StartTime=now+3").Succeeds();
        slurm.Run("scancel", $"{array}_2").Succeeds();
        Assert.Matches(@"1 +pending as \d+_1\n +2 +not started", Command("status", folder).Succeeds().Output);
        Assert.Contains("shards 2 as", Command("resubmit", folder).Succeeds().Output, StringComparison.Ordinal);
        foreach (
            string held in slurm
                .Run("squeue", "--noheader", "--array", "--format=%i")
                .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        )
            slurm.Run("scontrol", "release", held);
        var expected = job.Uninterrupted();
        slurm.AwaitEmptyQueue();

        string log = File.ReadAllText(Path.Combine(folder, "slurm", "shard-0.log"));
        Assert.Matches(@"(?s)stopped before the end.*resuming after", log);
        Assert.DoesNotContain('\r', log);
        Assert.Equal(expected, LongJob.Results(folder));
        Assert.Contains("3 of 3 shards are finished", Command("status", folder).Succeeds().Output, StringComparison.Ordinal);

        Outcome Command(params string[] arguments) => slurm.Run([.. Tool.CommandLine, .. arguments]);
    }

    [Fact]
    public void A_dry_run_writes_nothing_and_its_scripts_work_in_a_shell()
    {
        using var job = new LongJob("run", 200);
        string folder = job.Workspace[Awkward];
        string printed = Workspace
            .Command([
                "submit",
                .. job.Arguments,
                "--out",
                folder,
                "--shards",
                "2",
                "--at-once",
                "1",
                "--account",
                "a b",
                "--gpus",
                "1",
                "--dry-run",
            ])
            .Succeeds()
            .Output;
        Assert.False(Directory.Exists(folder));
        string[] lines = printed.Split('\n'),
            scripts = Array.FindAll(lines, line => line.StartsWith("exec ", StringComparison.Ordinal));
        Assert.Matches("--requeue .* --array=0-1%1 '--account=a b' --gpus=1 ", lines[^3]);
        Assert.Matches("--dependency=afterok:.* '--account=a b' '", lines[^2]);
        foreach (var (script, task) in new[] { (scripts[0], "1"), (scripts[0], "0"), (scripts[1], "") })
            Shell.Run(["sh", "-c", script], ("SLURM_ARRAY_TASK_ID", task), ("SLURM_CPUS_PER_TASK", "1")).Succeeds();
        Assert.Equal(job.Uninterrupted(), LongJob.Results(folder));
    }
}
