namespace JointFatigue.Studies.Scatter;

/// <summary>Says how far samples are from a damage, and how far they were off, in a measure in which errors are alike: the level.</summary>
internal interface ILevelGauge
{
    /// <summary>∞ beyond <paramref name="reach"/>.</summary>
    float Distance(int sample, float logDamage, float reach);

    /// <summary>Null if the count tells nothing.</summary>
    double? Miss(int sample, float counted);
}

/// <summary>
/// Decides which samples to count, so that the damage at some ranks is good to 1 %. A rank is wrong only if samples are on the wrong side
/// of it. The nearest in level are counted, until the net number of the others that may be is less than the number within 1 % of the rank.
/// </summary>
/// <param name="values">Counted samples are put in.</param>
/// <param name="ranks">Those that results are read at.</param>
/// <param name="failing">The log₂ damage at which failures are tallied.</param>
/// <param name="doubt">Stands for the error in level until it has been measured.</param>
internal sealed class RankCheck(float[] values, IEnumerable<int> ranks, float failing, double doubt)
{
    private const float Tolerance = (float)(0.009 / Numerics.Constants.LnOf2),
        Negligible = (float)Refinement.Negligible;

    // The counts that first measure the error near a rank, and the counts that the guess is worth.
    private const int Pilot = 12,
        WeightOfDoubt = 4;

    // The standard deviations of the net number that must fit, and the errors in level beyond which no sample crosses.
    private const double Confidence = 3.5,
        Reach = 8;

    private readonly Anchor[] anchors = [.. ranks.Distinct().Append(-1).Select(rank => new Anchor(rank))];
    private readonly Dictionary<int, double?> misses = [];
    private readonly bool[] counted = new bool[values.Length];
    private double squares;
    private int compared;

    public int Recounts => misses.Count;

    /// <summary>The root mean square of the miss in log₂ of life, on the samples counted that have damage either way.</summary>
    public double Error => Math.Sqrt(squares / Math.Max(1, compared));

    /// <summary>The samples that results are now read from.</summary>
    public int[] AtRanks()
    {
        var ranking = new Ranking(values);
        return [.. anchors.Where(anchor => anchor.Rank >= 0).Select(anchor => ranking[anchor.Rank]).Distinct()];
    }

    /// <summary>The samples to count next; none when the work is done.</summary>
    public int[] Wanted<TGauge>(TGauge gauge)
        where TGauge : struct, ILevelGauge
    {
        var ranking = new Ranking(values);
        SortedSet<int> wanted = [];
        foreach (var anchor in anchors)
        {
            float at = Math.Max(anchor.Rank < 0 ? failing : ranking.ValueAt(anchor.Rank), Negligible);
            if (Math.Abs(at - anchor.SettledAt) < Tolerance / 10)
                continue;
            int[] more = Nearest(anchor, at, gauge);
            anchor.Counted.AddRange(more);
            anchor.SettledAt = more.Length == 0 ? at : float.NaN;
            wanted.UnionWith(more);
        }

        return [.. wanted];
    }

    public void Take(int sample, float logDamage, ILevelGauge gauge)
    {
        if (Math.Min(values[sample], logDamage) > Negligible)
            (squares, compared) = (squares + Math.Pow(logDamage - values[sample], 2), compared + 1);
        (misses[sample], values[sample], counted[sample]) = (gauge.Miss(sample, logDamage), logDamage, true);
    }

    [MethodImpl(AggressiveOptimization)]
    private int[] Nearest<TGauge>(Anchor anchor, float at, TGauge gauge)
        where TGauge : struct, ILevelGauge
    {
        double[] known = [.. anchor.Counted.Select(sample => misses[sample]).OfType<double>()];
        double weight = known.Length + WeightOfDoubt,
            error = Math.Sqrt((known.Sum(miss => miss * miss) + (WeightOfDoubt * doubt * doubt)) / weight),
            bias = Math.Min(1, (Math.Abs(known.Sum()) / weight / error) + (2 / Math.Sqrt(weight)));
        bool pilot = anchor.Counted.Count == 0;
        float reach = (float)Math.Max(Reach * error, pilot ? 0.02 : 0);
        List<float> distances = [];
        List<int> near = [];
        int farAbove = 0,
            above = 0,
            notFarBelow = 0;
        for (int sample = 0; sample < values.Length; sample++)
        {
            float value = values[sample];
            farAbove += value > at + Tolerance ? 1 : 0;
            above += value >= at ? 1 : 0;
            notFarBelow += value >= at - Tolerance ? 1 : 0;
            if (!counted[sample] && gauge.Distance(sample, at, reach) is < float.PositiveInfinity and var distance)
            {
                distances.Add(distance);
                near.Add(sample);
            }
        }

        // How many samples may cross, net, before the result has moved by the tolerance.
        int slack =
            anchor.Rank < 0 ? Math.Min(above - farAbove, notFarBelow - above)
            : at == Negligible ? anchor.Rank - farAbove
            : Math.Min(anchor.Rank - farAbove, notFarBelow - anchor.Rank - 1);
        var (sorted, samples) = (distances.ToArray(), near.ToArray());
        Array.Sort(sorted, samples);

        // Errors are taken to have exponential tails, which are heavier than those measured.
        int needed = samples.Length;
        for (double crossing = 0; needed > 0; needed--)
        {
            crossing += Math.Exp(-sorted[needed - 1] / error) / 2;
            if ((Confidence * Math.Sqrt(crossing)) + (bias * crossing) > slack + 0.25)
                break;
        }

        // Each round measures the error better, so it goes only part of the way.
        return samples[..Math.Min(samples.Length, pilot ? Pilot : Math.Min(needed, 4 * Math.Max(anchor.Counted.Count, Pilot)))];
    }

    /// <summary>A rank, or −1 for the target life.</summary>
    private sealed class Anchor(int rank)
    {
        public int Rank => rank;

        public List<int> Counted { get; } = [];

        public float SettledAt { get; set; } = float.NaN;
    }
}
