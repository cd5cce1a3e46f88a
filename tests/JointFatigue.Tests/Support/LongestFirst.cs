using Xunit.Abstractions;

[assembly: TestCollectionOrderer("JointFatigue.Tests.Support.LongestFirst", "JointFatigue.Tests")]

namespace JointFatigue.Tests.Support;

/// <summary>The tests of a class run one after another, so a long class that started last would leave the other cores idle.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Longest =
    [
        typeof(Packaging.PackageTests).FullName!,
        typeof(Batch.ResumeTests).FullName!,
        typeof(Batch.SlurmTests).FullName!,
        typeof(Batch.SlurmSiteTests).FullName!,
        typeof(Engine.DeviceFaultTests).FullName!,
        typeof(Engine.GpuTests).FullName!,
    ];

    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderBy(collection =>
            Longest.TakeWhile(name => !collection.DisplayName.EndsWith(name, StringComparison.Ordinal)).Count()
        );
}
