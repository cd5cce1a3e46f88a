using System.Text;

namespace JointFatigue.Formats.Tables;

/// <summary>
/// An MTS RPC III time history: 128-byte header records, then groups in which each channel has a run of points. The last group is padded.
/// </summary>
internal sealed class RpcTable : SampledTable
{
    private const int RecordBytes = 128,
        KeyBytes = 32,
        BlockBytes = 512;

    private readonly Dictionary<string, string> header = [];
    private readonly long dataStart,
        perGroup;
    private readonly int channels;
    private readonly double[] scales;

    public RpcTable(string path, Action<Warning> warn)
        : base(path)
    {
        using var stream = InputFile.Open(path);
        var record = new byte[RecordBytes];
        for (long i = 0; i < 3 || i < Whole("NUM_PARAMS", stream.Length / RecordBytes); i++)
        {
            if (stream.ReadAtLeast(record, RecordBytes, throwOnEndOfStream: false) < RecordBytes)
                throw new BadInputException(path, "the RPC III file is truncated within its header");
            header[Text(record.AsSpan(0, KeyBytes)).ToUpperInvariant()] = Text(record.AsSpan(KeyBytes));
        }

        BigEndian = Choice("FORMAT", "BINARY", "BINARY_IEEE_LITTLE_END", "BINARY_IEEE_BIG_END") == 2;
        Floats = Choice("DATA_TYPE", "SHORT_INTEGER", "FLOATING_POINT") == 1;
        Choice("FILE_TYPE", "TIME_HISTORY");
        dataStart = BlockBytes * Whole("NUM_HEADER_BLOCKS", stream.Length / BlockBytes);
        if (dataStart < stream.Position)
            throw new BadInputException(path, "key NUM_HEADER_BLOCKS", "the header's blocks cannot hold its parameters");
        channels = (int)Whole("CHANNELS", Math.Min(stream.Length, 100_000));
        perGroup = Whole("PTS_PER_GROUP", stream.Length);
        double points = (double)Whole("FRAMES", stream.Length) * Whole("PTS_PER_FRAME", stream.Length);
        double bytes = dataStart + (Math.Ceiling(points / perGroup) * perGroup * channels * SampleBytes);
        if (bytes > stream.Length)
            throw new BadInputException(
                path,
                $"the RPC III file is truncated: its header describes {bytes:N0} bytes, but it has {stream.Length:N0}"
            );

        // Some writers fill up the last frame too, and then give the true length.
        Samples = header.ContainsKey("SAMPLES") ? Whole("SAMPLES", (long)points) : (long)points;
        TimeStep = header.ContainsKey("DELTA_T") ? Number("DELTA_T") : null;
        int[] numbers = [.. Enumerable.Range(1, channels)];
        scales = Array.ConvertAll(numbers, n => Floats ? 1 : Number($"SCALE.CHAN_{n}"));
        if (Floats && numbers.Any(n => header.TryGetValue($"SCALE.CHAN_{n}", out string? scale) && NumberText.ParseOrNaN(scale) != 1))
            warn(
                new(
                    "unit_in_doubt",
                    $"{path}: floating-point channels are taken as stored, and the header's scales are not applied to them"
                )
            );
        Name(
            numbers.Select(n => header.GetValueOrDefault($"DESC.CHAN_{n}") is { Length: > 0 } name ? name : $"column{n}"),
            Array.ConvertAll(numbers, n => header.GetValueOrDefault($"UNITS.CHAN_{n}", ""))
        );
    }

    public static bool Starts(ReadOnlySpan<byte> head) =>
        head.StartsWith("FORMAT"u8) && head.Length > KeyBytes && !head[6..KeyBytes].ContainsAnyExcept((byte)0, (byte)' ');

    protected override (long Offset, long Run, double Scale) Locate(int channel, long sample)
    {
        var (group, within) = Math.DivRem(sample, perGroup);
        return (dataStart + (((((group * channels) + channel) * perGroup) + within) * SampleBytes), perGroup - within, scales[channel]);
    }

    private static string Text(ReadOnlySpan<byte> bytes) =>
        Encoding.Latin1.GetString(bytes.IndexOf((byte)0) is >= 0 and int end ? bytes[..end] : bytes).Trim();

    private double Number(string key) =>
        !header.TryGetValue(key, out string? text) ? throw new BadInputException(Path, $"the RPC III header has no key {key}")
        : NumberText.ParseOrNaN(text) is var value && double.IsFinite(value) ? value
        : throw new BadInputException(Path, $"key {key}", $"{Spelling.Quote(text)} is not a number");

    private long Whole(string key, long most) =>
        Number(key) is var value && value >= 1 && value <= most && double.IsInteger(value)
            ? (long)value
            : throw new BadInputException(
                Path,
                $"key {key}",
                $"{Spelling.Quote(header[key])} is not a count that fits this file; it is truncated or damaged"
            );

    /// <summary>The first choice is the default.</summary>
    private int Choice(string key, params string[] choices) =>
        Array.IndexOf(choices, header.GetValueOrDefault(key, choices[0]).ToUpperInvariant()) is >= 0 and int index
            ? index
            : throw new BadInputException(
                Path,
                $"key {key}",
                $"{Spelling.Quote(header[key])} is not supported, only {Spelling.List(choices)}"
            );
}
