namespace JointFatigue.Tests.Support;

/// <summary>Scripts in place of Slurm's commands, for what one private cluster cannot show.</summary>
internal sealed class MockSlurm : IDisposable
{
    private readonly Workspace home = new();

    /// <summary>Jobs are numbered from 101, the queue is empty, and the cluster is called here.</summary>
    public MockSlurm()
    {
        Skip.If(OperatingSystem.IsWindows(), "the mocks are shell scripts");
        Answer("sbatch", "echo $job");
        Answer("squeue", "");
        Answer("scancel", "");
        Answer("scontrol", "echo 'ClusterName = here'; echo 'MaxArraySize = 1001'");
    }

    /// <summary>The commands of the last run.</summary>
    public string[] Calls(string program) =>
        [.. File.ReadLines(home["calls"]).Where(line => line.StartsWith(program, StringComparison.Ordinal))];

    /// <summary>The script finds the next job's number in $job.</summary>
    public void Answer(string program, string script)
    {
        string path = home.Write(
            program,
            $"""
            #!/bin/sh
            echo "{program} $*" | tee -a '{home["calls"]}' >>'{home["all"]}'
            job=$((100 + $(grep ^sbatch '{home["all"]}' | wc -l)))
            {script}

            """
        );
        Shell.Run(["chmod", "+x", path]).Succeeds();
    }

    public Outcome Run(string[] arguments, params (string Name, string Value)[] environment)
    {
        home.Write("calls", "");
        string path = $"{home[""]}:{Environment.GetEnvironmentVariable("PATH")}";
        return Shell.Run([.. Tool.CommandLine, .. arguments], [("PATH", path), .. environment]);
    }

    public void Dispose() => home.Dispose();
}
