namespace JointFatigue.Studies.Scatter;

/// <summary>
/// The log₂ damage at one site and angle against the level, which is log₂ of a factor on its whole stress history. It never falls.
/// </summary>
internal sealed class LevelTable
{
    /// <summary>Less than this is no damage. The table still rises there, so that it tells how far off the first damage is.</summary>
    public const float Least = -150;

    private const int Cells = 4096;

    private readonly float[] values = new float[Cells + 1];
    private readonly float first,
        perLevel,
        lowSlope,
        highSlope;

    /// <param name="points">In rising order of level; −∞ for no damage.</param>
    public LevelTable(IReadOnlyList<(double Level, double LogDamage)> points)
    {
        (first, perLevel) = ((float)points[0].Level, (float)(Cells / (points[^1].Level - points[0].Level)));
        for (int cell = 0, at = 0; cell <= Cells; cell++)
        {
            double level = first + (cell / (double)perLevel);
            while (at + 2 < points.Count && points[at + 1].Level <= level)
                at++;
            var ((from, low), (to, high)) = (points[at], points[at + 1]);
            double share = (level - from) / (to - from),
                value = low > Least && high > Least ? low + (share * (high - low)) : (share < 0.5 ? low : high);
            values[cell] = (float)Math.Max(Math.Max(value, (2 * Least) + level), cell > 0 ? values[cell - 1] : double.MinValue);
        }

        (lowSlope, highSlope) = (Slope(0), Slope(Cells - 64));

        float Slope(int cell) => Math.Clamp((values[cell + 64] - values[cell]) * perLevel / 64, 1, 200);
    }

    /// <summary>The step in level that it resolves.</summary>
    public double Cell => 1 / perLevel;

    [MethodImpl(AggressiveInlining)]
    public float At(float level)
    {
        float x = (level - first) * perLevel;
        if (!(x > 0))
            return values[0] + (lowSlope * (level - first));
        if (x >= Cells)
            return values[Cells] + (values[Cells] > Least ? highSlope * (x - Cells) / perLevel : 0);
        int cell = (int)x;
        float low = values[cell],
            high = values[cell + 1];
        return low < Least && high > Least ? (x - cell < 0.5f ? low : high) : low + ((x - cell) * (high - low));
    }

    /// <summary>The level at which the damage reaches this.</summary>
    [MethodImpl(AggressiveOptimization)]
    public float LevelOf(float logDamage)
    {
        if (logDamage <= values[0])
            return first + ((logDamage - values[0]) / lowSlope);
        if (logDamage > values[Cells])
            return first + (Cells / perLevel) + (values[Cells] > Least ? (logDamage - values[Cells]) / highSlope : 0);
        int cell = 0;
        for (int step = Cells / 2; step > 0; step /= 2)
            cell += values[cell + step] < logDamage ? step : 0;
        return first + ((cell + ((logDamage - values[cell]) / (values[cell + 1] - values[cell]))) / perLevel);
    }
}

/// <summary>Chooses the levels at which a table is counted: evenly at first, and then between those where damage bends or jumps.</summary>
internal sealed class LevelGrid(double lowest, double highest)
{
    private const int FirstIntervals = 8;

    // An interval is halved while its width times the miss at its middle exceeds this, so the higher a jump, the better it is placed.
    private const double Area = 4e-4,
        Narrowest = 2e-4;

    // A few standard deviations of the curve below the damage that matters.
    private const double Unimportant = Refinement.Negligible - 10;

    private readonly SortedList<double, double> points = [];

    /// <summary>The levels to count next; none when the table is complete.</summary>
    public double[] Wanted { get; private set; } =
        [.. Enumerable.Range(0, (2 * FirstIntervals) + 1).Select(i => lowest + ((highest - lowest) * i / (2 * FirstIntervals)))];

    public LevelTable Table() => new([.. points.Select(point => (point.Key, point.Value))]);

    public void Take(IEnumerable<double> logDamages)
    {
        bool firstRound = points.Count == 0;
        foreach (var (level, logDamage) in Wanted.Zip(logDamages))
            points[level] = logDamage;
        List<double> next = [];
        foreach (double middle in Wanted.Where((_, i) => !firstRound || i % 2 == 1))
        {
            int at = points.IndexOfKey(middle);
            double half = middle - points.Keys[at - 1],
                miss = Math.Abs(Value(at) - ((Value(at - 1) + Value(at + 1)) / 2));

            // Two like jumps leave the middle on the line, so a steep rise is looked into as well.
            miss = Math.Max(miss, Math.Min(Value(at + 1) - Value(at - 1), 1) / 50);
            if (half > Narrowest && 2 * half * miss > Area)
                next.AddRange([middle - (half / 2), middle + (half / 2)]);
        }

        Wanted = [.. next];

        double Value(int at) => Math.Max(points.Values[at], Unimportant);
    }
}
