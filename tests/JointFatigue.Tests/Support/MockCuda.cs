namespace JointFatigue.Tests.Support;

/// <summary>The driver of tests/MockCuda, under its versioned name only, on a machine with no OpenCL driver.</summary>
public sealed class MockCuda : IDisposable
{
    private readonly Workspace home = new();

    public void Dispose() => home.Dispose();

    /// <summary>Runs the tool in a process of its own, with settings such as <c>DEVICES=2 CONTEXT=46,0</c>.</summary>
    internal Outcome Run(string settings, params string[] arguments)
    {
        Repository.Needs(OperatingSystem.IsLinux() && Shell.Find("gcc") is not null, "gcc");
        if (!File.Exists(home["libcuda.so.1"]))
        {
            string[] sources = Directory.GetFiles(Path.Combine(Repository.Root, "tests", "MockCuda"), "*.c");
            Shell.Run(["gcc", "-shared", "-fPIC", "-Wall", "-o", home["libcuda.so.1"], .. sources]).Succeeds();
        }

        File.WriteAllText(home["log"], "");
        return Shell.Run(
            [.. Tool.CommandLine, .. arguments],
            [
                ("LD_LIBRARY_PATH", home[""]),
                ("OCL_ICD_VENDORS", Directory.CreateDirectory(home["vendors"]).FullName),
                ("MOCK_CUDA_LOG", home["log"]),
                .. settings.Split(' ').Select(setting => setting.Split('=')).Select(pair => ($"MOCK_CUDA_{pair[0]}", pair[1])),
            ]
        );
    }

    /// <summary>The device of each event of this name in the last run.</summary>
    internal string[] Logged(string name) =>
        [.. File.ReadLines(home["log"]).Select(line => line.Split(' ')).Where(words => words[0] == name).Select(words => words[1])];
}
