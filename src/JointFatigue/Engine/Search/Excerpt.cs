using System.Numerics;
using JointFatigue.Model;

namespace JointFatigue.Engine.Search;

/// <summary>
/// A few thousand steps that stand for a duty cycle, to guess from. Of each short window they are the step that is furthest out, and
/// the one that is furthest from that, so shocks are kept.
/// </summary>
internal sealed class Excerpt
{
    /// <summary>Of the norm that is summed over it: high enough to follow the peaks as damage does, and low enough to be steady.</summary>
    public const double Exponent = 6;

    private const int MostSteps = 4096,
        ShortestWindow = 32;

    private readonly float[] scales,
        middles;

    public Excerpt(Duty duty, LoadExtremes extremes, CancellationToken cancellation)
    {
        int channels = duty.Channels;
        long steps = duty.Events.Sum(e => e.Loads.Steps),
            window = (long)BitOperations.RoundUpToPowerOf2((ulong)Math.Max(ShortestWindow, 2 * steps / MostSteps));
        scales = [.. extremes.Swings.Select(swing => swing > 1e-30 ? (float)(1 / swing) : 0)];
        middles = [.. Enumerable.Range(0, channels).Select(c => (float)((extremes.Least[c] + extremes.Most[c]) / 2))];
        var block = new float[(channels * Duty.BlockSteps) + Vector<float>.Count];
        var picked = new List<float[]>[duty.Events.Count];
        foreach (var (index, (_, loads, _)) in duty.Events.Index())
        {
            picked[index] = [];
            foreach (var (first, count) in Duty.Blocks(loads))
            {
                cancellation.ThrowIfCancellationRequested();
                loads.Read(first, count, block, Duty.BlockSteps);
                for (long start = (window - (first % window)) % window; start < count; start += window)
                    Pick(block, (int)start, (int)Math.Min(window, count - start), picked[index]);
            }
        }

        Duty = new([new("", Joined(duty, extremes, picked))], Polar.Directions.Length, ResidueRule.Repeat, CountingRule.Independent)
        {
            Directions = Polar.Directions,
        };
    }

    /// <summary>One event, at the directions that a <see cref="Polar"/> needs.</summary>
    public Duty Duty { get; }

    /// <summary>Each event swings about one common mean, and the more for being repeated.</summary>
    private LoadHistory Joined(Duty duty, LoadExtremes extremes, List<float[]>[] picked)
    {
        double[] sizes = [.. duty.Events.Zip(extremes.ByEvent, (e, loads) => Math.Pow(e.Repeats, 1 / (Exponent + 2)) * Size(loads))];
        int severest = Array.IndexOf(sizes, sizes.Max());
        double[][] means = Array.ConvertAll(picked, Mean);
        float[][] channels = [.. scales.Select(_ => new float[picked.Sum(steps => steps.Count)])];
        int next = 0;
        foreach (var (index, steps) in picked.Index())
        {
            double weight = Math.Min(4, Math.Pow(duty.Events[index].Repeats / duty.Events[severest].Repeats, 1 / (Exponent + 2)));
            double[] centre = means[duty.Counting == CountingRule.Sequence ? index : severest];
            foreach (float[] step in steps)
                Put(step, means[index], double.IsFinite(weight) ? weight : 1, centre, channels, next++);
        }

        return LoadHistory.FromChannels(channels);

        double Size((float[] Least, float[] Most) loads) =>
            Math.Sqrt(scales.Select((scale, c) => Math.Pow(((double)loads.Most[c] - loads.Least[c]) * scale, 2)).Sum());
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Put(float[] step, double[] mean, double weight, double[] centre, float[][] channels, int at)
    {
        for (int c = 0; c < step.Length; c++)
            channels[c][at] = (float)(centre[c] + (weight * (step[c] - mean[c])));
    }

    [MethodImpl(AggressiveOptimization)]
    private static double[] Mean(List<float[]> steps)
    {
        var mean = new double[steps[0].Length];
        foreach (float[] step in steps)
        {
            for (int c = 0; c < mean.Length; c++)
                mean[c] += step[c] / (double)steps.Count;
        }

        return mean;
    }

    private void Pick(float[] block, int start, int steps, List<float[]> picked)
    {
        var (one, first) = Furthest(block, start, steps, middles);
        var (other, second) = Furthest(block, start, steps, first);
        picked.AddRange(one <= other ? [first, second] : [second, first]);
    }

    [MethodImpl(AggressiveOptimization)]
    private (int Step, float[] Loads) Furthest(float[] block, int start, int steps, float[] from)
    {
        (int furthest, float most) = (start, -1);
        for (int step = start; step < start + steps; step += Vector<float>.Count)
        {
            var squares = Vector<float>.Zero;
            for (int c = 0; c < from.Length; c++)
            {
                var distance = (new Vector<float>(block, (c * Duty.BlockSteps) + step) - new Vector<float>(from[c])) * scales[c];
                squares += distance * distance;
            }

            for (int lane = 0; lane < Math.Min(Vector<float>.Count, start + steps - step); lane++)
                (furthest, most) = squares[lane] > most ? (step + lane, squares[lane]) : (furthest, most);
        }

        var loads = new float[from.Length];
        for (int c = 0; c < loads.Length; c++)
            loads[c] = block[(c * Duty.BlockSteps) + furthest];
        return (furthest, loads);
    }
}
