using System.Runtime.InteropServices;

namespace JointFatigue.Engine;

/// <summary>The results of some consecutive items of a study, in a form that can be stored.</summary>
internal interface IPart<TSelf>
{
    static abstract TSelf Read(BinaryReader reader);

    void Write(BinaryWriter writer);
}

/// <summary>A study's items, which may be split anywhere without changing a bit of any result.</summary>
/// <param name="Stage">The name under which the work reports its progress.</param>
/// <param name="Items">How many there are.</param>
/// <param name="Least">Fewer at once would leave the device idle.</param>
/// <param name="Most">More at once would take too much memory.</param>
internal sealed record Work(string Stage, int Items, int Least, int Most = int.MaxValue)
{
    /// <summary>The joints that keep an engine busy.</summary>
    public static int JointsAtOnce(IDamageEngine engine, int threads) =>
        engine.Device is Device.Cuda or Device.OpenCL ? 1 << 14 : 16 * threads;
}

/// <summary>Decides which items are worked on here, and keeps their results.</summary>
internal interface IWorkPlan
{
    /// <summary>The parts of all items in their order, which may be read more than once; null if some are left to other processes.</summary>
    IEnumerable<T>? Map<T>(Work work, IProgress<AssessmentProgress>? progress, Func<int[], IProgress<AssessmentProgress>?, T> compute)
        where T : IPart<T>;
}

/// <summary>All the work, here and in memory.</summary>
internal sealed class WholeWork : IWorkPlan
{
    public IEnumerable<T> Map<T>(Work work, IProgress<AssessmentProgress>? progress, Func<int[], IProgress<AssessmentProgress>?, T> compute)
        where T : IPart<T> => [.. Enumerable.Range(0, work.Items).Chunk(work.Most).Select(items => compute(items, progress))];
}

internal static class PartEncoding
{
    public static void WriteValues<T>(this BinaryWriter writer, T[] values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    public static T[] ReadValues<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteAll<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
            write(item);
    }

    public static bool HasEnded(this BinaryReader reader) => reader.BaseStream.Position == reader.BaseStream.Length;

    public static T[] ReadAll<T>(this BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
}
