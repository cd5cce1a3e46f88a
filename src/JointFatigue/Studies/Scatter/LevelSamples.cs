using JointFatigue.Engine;

namespace JointFatigue.Studies.Scatter;

/// <summary>
/// Every vehicle's sample of a joint that has a <see cref="LevelFit"/>: its worst series, that one's level, and its rivals.
/// </summary>
internal sealed class LevelSamples
{
    // The levels that are held at once.
    private const int MostLevels = 1 << 22;

    // The slope of a table is taken over twice this much level.
    private const float HalfSpan = 0.08f;

    private readonly LevelSeries[] series;
    private readonly float[] curves,
        levels;
    private readonly int[] worst;

    // Bit i stands for the series i, i + 64 and so on.
    private readonly ulong[] rivals;
    private readonly float margin;

    public LevelSamples(KeyedJoint joint, LevelSeries[] series, ISampleEngine sampler, Fleet fleet)
    {
        int samples = fleet.Samples;
        (Joint, this.series, levels, worst, rivals) = (joint, series, new float[samples], new int[samples], new ulong[samples]);
        Doubt = series.Select(one => one.Doubt).DefaultIfEmpty(1e-3).Average();
        margin = (float)Math.Max(0.004, 2 * Doubt);
        curves = Evaluate([Interpolant.OfQuadratic(default, -1, fleet.Loads, null)])[0];
        Array.Fill(worst, -1);
        float[] best = new float[samples],
            highest = new float[samples];
        Array.Fill(highest, float.MinValue);
        foreach (var some in series.Index().Chunk(Math.Max(1, MostLevels / 2 / samples)))
        {
            float[][] both = Evaluate([.. some.SelectMany(one => (float[][])[one.Item.Bulk, one.Item.Top])]);
            for (int i = 0; i < some.Length; i++)
                Offer(some[i].Index, both[2 * i], both[(2 * i) + 1], best, highest);
        }

        // Joints go in step on several threads, and devices take one caller at a time.
        float[][] Evaluate(float[][] models)
        {
            lock (sampler)
                return sampler.LogDamages(Array.ConvertAll(models, model => (joint.Key, model)));
        }
    }

    public KeyedJoint Joint { get; }

    /// <summary>A guess of the error in level.</summary>
    public double Doubt { get; }

    public float[] LogDamages()
    {
        var values = new float[levels.Length];
        for (int sample = 0; sample < values.Length; sample++)
            values[sample] = Shifted(sample, 0) is > LevelTable.Least and var value ? value : Interpolant.Nothing;
        return values;
    }

    /// <summary>The least and the most that a sample's log₂ damage is likely to be.</summary>
    public (float Low, float High) Bracket(int sample) => (Shifted(sample, -2 * margin), Shifted(sample, 2 * margin));

    /// <summary>How far a sample's level is from giving this damage; ∞ beyond <paramref name="reach"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public float Distance(int sample, float logDamage, float reach) =>
        Shifted(sample, reach) >= logDamage && Shifted(sample, -reach) <= logDamage
            ? Math.Abs(LevelFor(sample, logDamage) - levels[sample])
            : float.PositiveInfinity;

    /// <summary>
    /// By how much its level was too low, to judge by its count; null if both damages are negligible, which tells nothing.
    /// </summary>
    public double? Miss(int sample, float counted)
    {
        const float Negligible = (float)Refinement.Negligible;
        return worst[sample] < 0 || Math.Max(counted, Shifted(sample, 0)) <= Negligible
            ? null
            : LevelFor(sample, Math.Max(counted, Negligible)) - levels[sample];
    }

    /// <summary>A sample's rings, each at the angles that may be its worst.</summary>
    public IEnumerable<Ring> Rivals(int sample, Recounter recounter)
    {
        var rings = recounter.Rings(Joint, sample);
        return series
            .Where((_, i) => (rivals[sample] & (1UL << i)) != 0)
            .GroupBy(one => one.Ring, one => one.Angle)
            .Select(angles => recounter.At(rings[angles.Key], angles));
    }

    public float LogDamage(int sample, Ring ring, RingDamage counted) =>
        (float)(Math.Log2(counted.Damage) - (curves[sample] * Recounter.CurveShift(ring)));

    [MethodImpl(AggressiveInlining)]
    private float Shifted(int sample, float by) =>
        worst[sample] is >= 0 and var i
            ? series[i].Table.At(levels[sample] + by) - (curves[sample] * series[i].CurveShift)
            : Interpolant.Nothing;

    private float LevelFor(int sample, float logDamage) =>
        series[worst[sample]].Table.LevelOf(logDamage + (curves[sample] * series[worst[sample]].CurveShift));

    [MethodImpl(AggressiveOptimization)]
    private void Offer(int index, float[] bulk, float[] top, float[] best, float[] highest)
    {
        var (table, curveShift, perTop) = (series[index].Table, series[index].CurveShift, 1 / series[index].TopExponent);
        float perSpan = 1 / ((1 / LevelFit.BulkExponent) - perTop),
            onset = table.LevelOf(LevelTable.Least);
        for (int sample = 0; sample < top.Length; sample++)
        {
            // The steeper the table, the fewer cycles decide, and the more the level is that of the largest.
            float rise = Math.Max(table.At(top[sample] + HalfSpan) - table.At(top[sample] - HalfSpan), 1e-3f),
                share = top[sample] < onset + HalfSpan ? 0 : Math.Clamp(((2 * HalfSpan / rise) - perTop) * perSpan, 0, 1.3f),
                level = top[sample] + (share * (bulk[sample] - top[sample])),
                shift = curves[sample] * curveShift,
                value = Rising(level) - shift,
                high = Rising(level + margin) - shift;
            if (Rising(level - margin) - shift > highest[sample])
                rivals[sample] = 0;
            if (worst[sample] < 0 || value > best[sample])
                (best[sample], worst[sample], levels[sample]) = (value, index, level);
            if (worst[sample] == index || (high > LevelTable.Least && high >= Shifted(sample, -margin)))
                rivals[sample] |= 1UL << index;
            highest[sample] = Math.Max(highest[sample], high);
        }

        // Among series without damage, the one nearest to it is the worst.
        float Rising(float level) =>
            table.At(level) is > LevelTable.Least and var value ? value : (2 * LevelTable.Least) + (1000 * Math.Min(level - onset, 0));
    }
}
