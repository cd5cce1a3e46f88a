using JointFatigue.Cli;

namespace JointFatigue.Tests.Support;

/// <summary>The tool, for tests that need it in a process of its own.</summary>
internal static class Tool
{
    /// <summary>The assembly that run.sh precompiled from the same source, if the caller names it. It starts in half the time.</summary>
    public static string? Precompiled { get; } =
        Environment.GetEnvironmentVariable("JOINTFATIGUE_TEST_TOOL") is { Length: > 0 } assembly ? assembly : null;

    public static string[] CommandLine => Precompiled is null ? Self.CommandLine : ["dotnet", Precompiled];
}
