namespace JointFatigue.Tests.Batch;

/// <summary>Limits, settings and failures that differ from one site to the next.</summary>
public sealed class SlurmSiteTests : IDisposable
{
    private const string AllQueued = """
        case "$*" in *--clusters=far\ *) printf 'CLUSTER: far\n101_0 PENDING\n101_1 RUNNING\n102 PENDING\n' ;; esac
        """;

    private readonly Workspace workspace = Workspace.WithSmallJob();

    private string[] Submit => ["submit", "run", workspace["job.toml"], "--out", workspace.Out, "--shards", "2"];

    private string[] Status => ["status", workspace.Out];

    private string[] Resubmit => ["resubmit", workspace.Out];

    [SkippableFact]
    public void Variables_and_a_hidden_partition_hide_no_job()
    {
        using var slurm = new SlurmCluster();
        slurm.Start("PartitionName=secret Nodes=ALL Hidden=YES");
        Command([.. Submit, "--partition", "secret", "--sbatch=--hold", "--sbatch=--quiet"]).Succeeds();
        Assert.Equal(["1_0", "1_1", "2"], Queue());
        Assert.Matches(@"0 +pending as 1_0\n +1 +pending as 1_1\n.*\nMerge 2 is pending", Command(Status).Succeeds().Output);
        Assert.Contains("No shard has stopped", Command(Resubmit).Succeeds().Output, StringComparison.Ordinal);
        Command(Submit).IsRefused("still at work");
        Assert.Equal(["1_0", "1_1", "2"], Queue());

        Outcome Command(string[] arguments) =>
            slurm.Run([
                "env",
                "SQUEUE_PARTITION=p",
                "SQUEUE_STATES=RUNNING",
                "SQUEUE_NAMES=other",
                "SBATCH_ARRAY_INX=0-3",
                "SBATCH_WAIT=1",
                .. Tool.CommandLine,
                .. arguments,
            ]);

        string[] Queue() => slurm.Run("squeue", "-h", "--all", "--array", "--format=%i").Output.Trim().Split('\n').Order().ToArray();
    }

    [SkippableFact]
    public void More_shards_than_MaxArraySize_go_in_several_arrays()
    {
        using var slurm = new SlurmCluster();
        slurm.Start("MaxArraySize=2");
        using var job = new LongJob("run", 200);
        string folder = job.Workspace.Out;
        string[] submit = ["submit", .. job.Arguments, "--out", folder, "--shards", "3", "--sbatch=--hold"];
        Assert.Contains("arrays 1, 2 of 3 shards", Command(submit).Output, StringComparison.Ordinal);
        Assert.Matches(@"1 +pending as 1_1\n +2 +pending as 2_0", Command("status", folder).Output);

        slurm.Run("scancel", "2").Succeeds();
        LongJob.Await(() => !Queue().Contains("2_0"));
        Assert.Contains("shards 2 as array", Command("resubmit", folder).Output, StringComparison.Ordinal);
        foreach (string held in Queue())
            slurm.Run("scontrol", "release", held);
        var expected = job.Uninterrupted();
        slurm.AwaitEmptyQueue();
        Assert.Equal(expected, LongJob.Results(folder));
        Assert.Contains("Shard 2/3", File.ReadAllText(Path.Combine(folder, "slurm", "shard-2+0.log")), StringComparison.Ordinal);

        Outcome Command(params string[] arguments) => slurm.Run([.. Tool.CommandLine, .. arguments]).Succeeds();

        string[] Queue() => slurm.Run("squeue", "-h", "--array", "--format=%i").Output.Trim().Split('\n');
    }

    [SkippableFact]
    public void Arrays_take_turns_under_a_limit_and_the_merge_keeps_its_own_dependency()
    {
        using var slurm = new MockSlurm();
        slurm.Answer("scontrol", "echo 'MaxArraySize = 1001'; echo 'SchedulerParameters = bf_continue,max_array_tasks=1'");
        slurm.Run([.. Submit, "--at-once", "1", "--sbatch=--dependency=afterok:7", "--sbatch=--wait"]).Succeeds();
        Assert.Collection(
            slurm.Calls("sbatch"),
            call => Assert.Matches(@"--array=0%1 --dependency=afterok:7 \S+shard.sh$", call),
            call => Assert.Matches(@"--array=0%1 --dependency=afterany:101 \S+shard.sh 1$", call),
            call => Assert.Matches(@"--dependency=afterok:101:102 --kill-on-invalid-dep=yes --wait \S+merge.sh$", call)
        );
    }

    [SkippableFact]
    public void A_limit_that_cannot_be_met_or_read_is_named()
    {
        using var slurm = new MockSlurm();
        slurm.Answer("scontrol", "echo 'MaxArraySize = 0'");
        slurm.Run(Submit).IsRefused("no job arrays");
        slurm.Answer("scontrol", "exit 1");
        slurm.Answer("sbatch", "echo 'sbatch: error: Batch job submission failed: Invalid job array specification' >&2; exit 1");
        slurm.Run(Submit).IsRefused("2 shards", "MaxArraySize");
    }

    [SkippableFact]
    public void Jobs_are_followed_to_the_cluster_that_sbatch_chose()
    {
        using var slurm = new MockSlurm();
        slurm.Answer("sbatch", """echo "$job;far"; echo 'Thank you for using this site' """);
        slurm.Answer("squeue", AllQueued);
        slurm.Run(Submit, ("SLURM_CLUSTERS", "near,far")).Succeeds();
        Assert.Collection(
            slurm.Calls("sbatch"),
            call => Assert.Contains("--clusters=near,far ", call, StringComparison.Ordinal),
            call => Assert.Contains("--clusters=far --dependency=afterok:101 ", call, StringComparison.Ordinal)
        );
        Assert.Matches(@"(?s)running as 101_1.*Merge 102 on far is pending", slurm.Run(Status).Succeeds().Output);
        slurm.Run([.. Resubmit, "--sbatch=-Mnear"]).IsRefused("still in the queue");

        slurm.Answer("squeue", AllQueued.Replace(@"101_0 PENDING\n", "", StringComparison.Ordinal));
        slurm.Answer("scancel", """[ -z "$SCANCEL_PARTITION$SLURM_CLUSTERS" ]""");
        slurm.Run(Resubmit, ("SLURM_CLUSTERS", "near"), ("SCANCEL_PARTITION", "p")).Succeeds();
        Assert.Equal(["scancel --clusters=far 102"], slurm.Calls("scancel"));
        Assert.Matches("--clusters=far --array=0 ", slurm.Calls("sbatch")[0]);
        Assert.Matches("--clusters=far --dependency=afterok:101_1:103 ", slurm.Calls("sbatch")[1]);
    }

    [SkippableFact]
    public void A_colleague_on_another_cluster_sees_the_jobs()
    {
        using var slurm = new MockSlurm();
        slurm.Answer("scontrol", "echo 'ClusterName = far'");
        slurm.Run(Submit).Succeeds();
        workspace.Replace("out/slurm/submit.json", $"\"{Environment.UserName}\"", "\"owner\"");
        slurm.Answer("scontrol", "echo 'ClusterName = near'");
        slurm.Answer("squeue", AllQueued);
        Assert.Contains("No shard has stopped", slurm.Run(Resubmit).Succeeds().Output, StringComparison.Ordinal);

        // Only an ordinary user needs --all for a hidden partition, and the private cluster's user is its administrator.
        Assert.Matches(@" --all .*--user=\S*owner", Assert.Single(slurm.Calls("squeue")));
    }

    [SkippableTheory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_queue_that_does_not_answer_is_not_empty(int status)
    {
        using var slurm = new MockSlurm();
        slurm.Run(Submit).Succeeds();
        slurm.Answer("squeue", $"echo 'slurm_load_jobs error: Socket timed out on send/recv operation' >&2; exit {status}");
        foreach (string[] command in (string[][])[Status, Resubmit, Submit])
        {
            var outcome = slurm.Run(command);
            Assert.Equal(1, outcome.Status);
            Assert.Contains("squeue failed: slurm_load_jobs", outcome.Errors, StringComparison.Ordinal);
            Assert.Empty(slurm.Calls("sbatch"));
        }
    }

    [SkippableFact]
    public void Another_job_with_the_number_of_the_merge_is_left_alone()
    {
        using var slurm = new MockSlurm();
        slurm.Run(Submit).Succeeds();
        slurm.Answer("squeue", "echo '102 RUNNING /home/crash.sh'");
        Assert.Contains("shards 0, 1 as", slurm.Run(Resubmit).Succeeds().Output, StringComparison.Ordinal);
        Assert.Empty(slurm.Calls("scancel"));
    }

    [SkippableFact]
    public void A_submission_that_breaks_off_says_how_to_finish_it()
    {
        using var slurm = new MockSlurm();
        slurm.Answer("sbatch", "[ $job = 102 ] || echo $job");
        Assert.Matches("no job number.*array 101 went through.*resubmit", slurm.Run(Submit).Errors);
        slurm.Answer("squeue", "echo 101_0 RUNNING; echo 101_1 PENDING");
        Assert.Contains("No merge was submitted", slurm.Run(Status).Succeeds().Output, StringComparison.Ordinal);
        slurm.Run(Resubmit).Succeeds();
        Assert.Matches("afterok:101_0:101_1 ", Assert.Single(slurm.Calls("sbatch")));
    }

    [SkippableFact]
    public void A_misspelt_cluster_does_not_block_the_folder()
    {
        using var slurm = new MockSlurm();
        const string Unknown = """case "$*" in *--clusters=fra*) echo 'No cluster fra known by database' >&2; exit 1 ;; esac; """;
        slurm.Answer("squeue", Unknown);
        slurm.Answer("sbatch", Unknown + "echo $job");
        slurm.Run(Submit).Succeeds();
        Assert.Contains("No cluster fra", slurm.Run([.. Resubmit, "--sbatch=--clusters=fra"]).Errors, StringComparison.Ordinal);
        slurm.Run([.. Resubmit, "--sbatch=--clusters=far"]).Succeeds();
        Assert.Contains("--clusters=far --array=0-1 ", slurm.Calls("sbatch")[0], StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_submission_of_release_0_2_is_found_and_sent_again()
    {
        using var slurm = new MockSlurm();
        workspace.Write("out/slurm/submit.json", File.ReadAllText(Repository.Data("stored-0.2/submit.json")));
        slurm.Answer("squeue", AllQueued);
        Assert.Matches(@"(?s)running as 101_1.*Merge 102 on far is pending", slurm.Run(Status).Succeeds().Output);
        slurm.Answer("squeue", "");
        slurm.Run(Resubmit).Succeeds();
        Assert.Matches("--clusters=near,far --array=0-1 --time=10 ", slurm.Calls("sbatch")[0]);
    }

    [Theory]
    [InlineData("--array=0-9")]
    [InlineData("-a3")]
    [InlineData("--test-only")]
    public void An_option_that_would_replace_the_jobs_is_refused(string option) =>
        Workspace.Command([.. Submit, $"--sbatch={option}", "--dry-run"]).IsRefused("cannot be passed on");

    public void Dispose() => workspace.Dispose();
}
