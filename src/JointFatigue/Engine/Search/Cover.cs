namespace JointFatigue.Engine.Search;

/// <summary>
/// What is counted of a ring at first: the angles that may be the joint's worst, and probes whose polygon holds the others.
/// </summary>
/// <param name="Angles">In rising order.</param>
/// <param name="Probes">In order round the ring.</param>
internal sealed record Cover(int[] Angles, (double Sin, double Cos)[] Probes)
{
    // Probes for fewer angles than this save nothing.
    private const int ShortestArc = 5;

    // Multiples of the margin, of which an arc gets the largest that costs it no further probe.
    private static readonly double[] Safer = [1.5, 2.2, 3.3, 5, 8, 14, 25];

    public int Counts => Angles.Length + Probes.Length;

    /// <summary>
    /// The probes' polygon has its sides on lines through two neighbouring angles, so that it just holds the angles.
    /// Each corner is as far on as the guess says that it can be.
    /// </summary>
    /// <param name="polar">The guess.</param>
    /// <param name="limit">The level at which a probe would no longer rule anything out.</param>
    /// <param name="margin">By how much the guess may be wrong, as a share.</param>
    /// <param name="compass">The angles.</param>
    public static Cover Of(in Polar polar, double limit, double margin, Compass compass)
    {
        int count = compass.Angles,
            top = 0;
        Span<bool> open = stackalloc bool[count];
        double highest = double.NegativeInfinity,
            allowed = Allowed(limit, margin);
        for (int angle = 0; angle < count; angle++)
        {
            double square = polar.Square(compass.Halves[2 * angle], 1);
            open[angle] = !(square < allowed);
            (highest, top) = square > highest ? (square, angle) : (highest, top);
        }

        List<(double, double)> probes = [];
        if (!open[top])
            AddCorners(polar, limit, margin, compass, top, top + count, probes);
        for (int first = top + 1, last; open[top] && first < top + count; first = last + 2)
        {
            for (last = first - 1; !open[(last + 1) % count];)
                last++;
            if (last - first + 1 < ShortestArc)
            {
                for (int angle = first; angle <= last; angle++)
                    open[angle % count] = true;
                continue;
            }

            probes.Add(compass.Halves[2 * (first % count)]);
            AddCorners(polar, limit, margin, compass, first, last - 1, probes);
            probes.Add(compass.Halves[2 * (last % count)]);
        }

        var angles = new int[open.Count(true)];
        for (int angle = 0, next = 0; angle < count; angle++)
        {
            if (open[angle])
                angles[next++] = angle;
        }

        return new(angles, [.. probes]);
    }

    /// <summary>The corners of a regular polygon round the ring, one of whose sides touches it in this direction.</summary>
    public static (double Sin, double Cos)[] Regular(int corners, (double Sin, double Cos) at) =>
        [
            .. from corner in Enumerable.Range(0, corners)
            let turn = double.SinCosPi(((2.0 * corner) + 1) / corners)
            let reach = 1 / double.CosPi(1.0 / corners)
            select (reach * ((at.Sin * turn.CosPi) + (at.Cos * turn.SinPi)), reach * ((at.Cos * turn.CosPi) - (at.Sin * turn.SinPi))),
        ];

    private static double Allowed(double limit, double margin) => limit * limit / ((1 + margin) * (1 + margin));

    /// <summary>From one side to another. Side i runs from angle i to the next.</summary>
    private static void AddCorners(
        in Polar polar,
        double limit,
        double margin,
        Compass compass,
        int from,
        int to,
        List<(double, double)> probes
    )
    {
        double chosen = Allowed(limit, margin);
        int fewest = Corners(polar, chosen, compass, from, to, null);
        foreach (double times in Safer)
        {
            double allowed = Allowed(limit, times * margin);
            if (Corners(polar, allowed, compass, from, to, null) > fewest)
                break;
            chosen = allowed;
        }

        Corners(polar, chosen, compass, from, to, probes);
    }

    private static int Corners(in Polar polar, double allowed, Compass compass, int from, int to, List<(double, double)>? probes)
    {
        // 150° apart, two sides meet 3.9 from the centre.
        int corners = 0,
            most = compass.Angles * 5 / 12;
        for (int side = from, sides; side < to; side += sides, corners++)
        {
            // A corner that is one side on is an angle itself.
            sides = 1;
            for (int beyond = Math.Min(most, to - side) + 1; beyond - sides > 1;)
            {
                int middle = (sides + beyond) / 2;
                bool below = polar.Square(Towards(compass, side, middle), compass.Reach(middle)) < allowed;
                (sides, beyond) = below ? (middle, beyond) : (sides, middle);
            }

            var (sin, cos) = Towards(compass, side, sides);
            probes?.Add((compass.Reach(sides) * sin, compass.Reach(sides) * cos));
        }

        return corners;
    }

    [MethodImpl(AggressiveInlining)]
    private static (double Sin, double Cos) Towards(Compass compass, int side, int sides) =>
        compass.Halves[((2 * side) + sides + 1) % compass.Halves.Length];
}
