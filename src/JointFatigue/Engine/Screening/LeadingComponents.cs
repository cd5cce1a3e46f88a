using System.Buffers;
using System.Numerics;
using JointFatigue.Engine.Cpu;
using JointFatigue.Model;

namespace JointFatigue.Engine.Screening;

/// <summary>Splits channels that move together, as modal coordinates do, into their leading principal components and a rest.</summary>
internal static class LeadingComponents
{
    private const int MostComponents = 36,
        EveryStep = 8,
        Iterations = 2;

    // Of the scaled channels' variance.
    private const double MostLeft = 0.3;

    /// <summary>Null if the components would leave too much.</summary>
    public static LoadSplit? Of(Duty duty, LoadExtremes extremes)
    {
        int channels = duty.Channels;
        double[] sizes = [.. extremes.Sizes];
        float[][] sample = Sampled(duty, out double[] scales);
        double whole = sample.Sum(x => Dot(x, x));
        List<float[]> vectors = [];
        while (vectors.Count < Math.Min(MostComponents, channels / 4) && sample.Sum(x => Dot(x, x)) > 1e-8 * whole)
            vectors.Add(TakeComponent(sample));
        if (vectors.Count == 0 || !(sample.Sum(x => Dot(x, x)) <= MostLeft * whole))
            return null;

        // Scores = into × channels, and the main part of the channels = back × scores.
        float[][] into = [.. vectors.Select(v => v.Select((x, c) => (float)(x / scales[c])).ToArray())],
            back = [.. vectors.Select(v => v.Select((x, c) => (float)(x * scales[c])).ToArray())];
        LoadMixer toScores = new(into.Length, channels, (j, c) => into[j][c]),
            toChannels = new(channels, into.Length, (c, j) => back[j][c]);
        double[] scores = Array.ConvertAll(into, row => 1.01 * row.Select((weight, c) => Math.Abs(weight) * sizes[c]).Sum()),
            rest = [.. sizes.Select((size, c) => 1.01 * (size + back.Select((row, j) => Math.Abs(row[c]) * scores[j]).Sum()))];
        return new(
            new(LoadSplit.With(duty, toScores.Of), scores, new double[scores.Length]),
            unit => Array.ConvertAll(back, row => Sum(row, unit)),
            new(
                LoadSplit.With(duty, loads => new Difference(loads, toChannels.Of(toScores.Of(loads)))),
                rest,
                Array.ConvertAll(rest, size => NormBound.Rounding(into.Length, size))
            )
        );
    }

    /// <summary>
    /// Each channel about its mean in each block, in whole vectors. A large channel may be a mode that matters, or only in a small unit,
    /// so it keeps the root of its size.
    /// </summary>
    private static float[][] Sampled(Duty duty, out double[] scales)
    {
        List<float>[] values = [.. Enumerable.Range(0, duty.Channels).Select(_ => new List<float>())];
        foreach (var (block, steps) in LoadSplit.Sample(duty))
        {
            for (int c = 0; c < values.Length; c++)
                AddCentred(block.AsSpan(c * Duty.BlockSteps, steps), values[c]);
        }

        int length = ((values[0].Count / Vector<float>.Count) + 1) * Vector<float>.Count;
        float[][] sample = Array.ConvertAll(values, _ => new float[length]);
        double[] lengths = Array.ConvertAll(values, Length);
        double longest = lengths.Max();
        scales = Array.ConvertAll(lengths, length => Math.Sqrt(length * longest));
        for (int c = 0; c < sample.Length; c++)
        {
            for (int i = 0; i < values[c].Count; i++)
                sample[c][i] = (float)(values[c][i] / scales[c]);
        }

        return sample;
    }

    private static double Length(List<float> values)
    {
        double squares = 0;
        foreach (double value in values)
            squares += value * value;
        return Math.Max(Math.Sqrt(squares), 1e-12);
    }

    private static void AddCentred(ReadOnlySpan<float> steps, List<float> values)
    {
        double mean = 0;
        for (int step = 0; step < steps.Length; step += EveryStep)
            mean += steps[step];
        mean /= ((steps.Length - 1) / EveryStep) + 1;
        for (int step = 0; step < steps.Length; step += EveryStep)
            values.Add((float)(steps[step] - mean));
    }

    /// <summary>By the power method from the largest channel. What it explains is taken out of the sample.</summary>
    private static float[] TakeComponent(float[][] sample)
    {
        float[] score = [.. sample.MaxBy(x => Dot(x, x))!],
            vector = [];
        for (int i = 0; i < Iterations; i++)
        {
            double[] along = Array.ConvertAll(sample, x => Dot(x, score));
            double length = Math.Sqrt(along.Sum(x => x * x));
            vector = Array.ConvertAll(along, x => (float)(x / length));
            Array.Clear(score);
            for (int c = 0; c < sample.Length; c++)
                Add(vector[c], sample[c], score);
        }

        for (int c = 0; c < sample.Length; c++)
            Add(-vector[c], score, sample[c]);
        return vector;
    }

    [MethodImpl(AggressiveOptimization)]
    private static double Dot(float[] x, float[] y)
    {
        var sum = Vector<float>.Zero;
        for (int i = 0; i < x.Length; i += Vector<float>.Count)
            sum += new Vector<float>(x, i) * new Vector<float>(y, i);
        return Vector.Sum(sum);
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Add(float times, ReadOnlySpan<float> x, Span<float> to)
    {
        int i = 0;
        for (; i + Vector<float>.Count <= x.Length; i += Vector<float>.Count)
            (new Vector<float>(to[i..]) + (times * new Vector<float>(x[i..]))).CopyTo(to[i..]);
        for (; i < x.Length; i++)
            to[i] += times * x[i];
    }

    [MethodImpl(AggressiveOptimization)]
    private static StressTerms Sum(float[] weights, StressTerms[] unit)
    {
        StressTerms sum = default;
        for (int c = 0; c < unit.Length; c++)
            sum += weights[c] * unit[c];
        return sum;
    }

    private sealed class Difference(LoadHistory whole, LoadHistory part) : LoadHistory
    {
        public override int Channels => whole.Channels;

        public override long Steps => whole.Steps;

        public override void Read(long firstStep, int steps, Span<float> destination, int stride)
        {
            float[] block = ArrayPool<float>.Shared.Rent(Channels * steps);
            whole.Read(firstStep, steps, destination, stride);
            part.Read(firstStep, steps, block, steps);
            for (int c = 0; c < Channels; c++)
                Add(-1, block.AsSpan(c * steps, steps), destination.Slice(c * stride, steps));
            ArrayPool<float>.Shared.Return(block);
        }
    }
}
