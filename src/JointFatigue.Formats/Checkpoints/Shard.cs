using System.Globalization;

namespace JointFatigue.Formats.Checkpoints;

/// <summary>One of so many equal runs of a study's items, counted from 0.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public const int MostShards = 100_000;

    public string FolderName => $"shard-{Index}-of-{Count}";

    public bool IsValid => Count is > 0 and <= MostShards && Index >= 0 && Index < Count;

    public static Shard? Parse(string text) =>
        text.Split('/')
            .Select(part => int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : -1)
            .ToArray()
            is [var index, var count]
        && new Shard(index, count) is { IsValid: true } shard
            ? shard
            : null;

    public (int First, int End) Of(int items) => ((int)((long)items * Index / Count), (int)((long)items * (Index + 1) / Count));

    public override string ToString() => $"{Index}/{Count}";
}
