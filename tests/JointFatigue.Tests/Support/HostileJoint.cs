namespace JointFatigue.Tests.Support;

/// <summary>Rings and loads that are made to trouble a search for the worst angle, with every option drawn at random.</summary>
internal sealed record HostileJoint(int Seed, string Shape, Ring[] Rings, Duty Duty)
{
    private const int Channels = 4;

    public static HostileJoint Make(int seed, int mostSteps = 400)
    {
        var random = new Random(seed);
        string shape = RandomJob.Pick(random, "any", "any", "flat", "turning", "two lobes", "four lobes", "tied", "twins", "nearly twins");
        LoadEvent[] events = [.. Enumerable.Range(0, RandomJob.Pick(random, 1, 1, 2, 6)).Select(e => Event(random, e, shape, mostSteps))];
        var duty = new Duty(
            events,
            RandomJob.Pick(random, 12, 13, 36, 36, 36, 72),
            RandomJob.Pick(random, Enum.GetValues<ResidueRule>()),
            RandomJob.Pick(random, CountingRule.Independent, CountingRule.Independent, CountingRule.Sequence)
        );
        double level = RandomJob.Pick(random, 1e-4, 2e-3, 0.1, 0.5, 1, 1, 1.5, 4, 12);
        var first = RingOf(random, shape, level);
        Ring[] rings = shape switch
        {
            "twins" => [first, first],
            "nearly twins" => [first, first.Turned(duty.Direction(5)).Scaled(_ => 1.000001)],
            _ => [first, .. Enumerable.Range(0, random.Next(3)).Select(_ => Another())],
        };
        return new(seed, shape, rings, duty);

        Ring Another()
        {
            var ring = RingOf(random, shape, level * RandomJob.Pick(random, 0.3, 0.9, 1));
            return random.Next(2) == 0 ? ring : ring with { Law = first.Law };
        }
    }

    public override string ToString() =>
        $"HostileJoint.Make({Seed}): {Shape}, {Duty.Angles}, {Duty.Residue}, {Duty.Counting}, {Rings[0].Law}";

    private static LoadEvent Event(Random random, int index, string shape, int mostSteps)
    {
        int steps = random.Next(1, mostSteps);
        double size = index == 0 ? 1 : RandomJob.Pick(random, 1, 0.4, 0.25, 0.02, 0),
            offset = RandomJob.Pick(random, 0, 0, 0, 150, -150, 3000);
        float[][] loads = [.. Enumerable.Range(0, Channels).Select(_ => Signals.Random(random, steps))];
        if (shape == "turning")
            (loads[0], loads[1]) = (
                Signals.Of(steps, i => 100 * double.CosPi(i / 18.0)),
                Signals.Of(steps, i => 100 * double.SinPi(i / 18.0))
            );
        if (shape == "four lobes")
            (loads[0], loads[1]) = (Signals.Of(steps, i => i % 4 == 1 ? 100 : 0), Signals.Of(steps, i => i % 4 == 3 ? 100 : 0));

        // A second shock beside a larger one in another channel is what an excerpt misses.
        if (steps > 8 && random.Next(3) == 0)
            (loads[3][2], loads[3][3], loads[1][5]) = (900, -900, 400);
        loads[2] = Array.ConvertAll(loads[2], value => (float)(value + offset));
        return new(
            $"{index}",
            LoadHistory.FromChannels(Array.ConvertAll(loads, channel => Array.ConvertAll(channel, value => (float)(size * value)))),
            RandomJob.Pick(random, 1, 1, 3, 1000)
        );
    }

    private static Ring RingOf(Random random, string shape, double level)
    {
        double side = RandomJob.Pick(random, 0, 1e-6, 0.01, 0.2);
        StressTerms[] unit = shape switch
        {
            "flat" => [new(1, 0, 0), new(0, side, 0), new(0.3, 0, side), default],
            "turning" or "four lobes" => [new(0, 1, 0), new(0, 0, 1), new(side, 0, 0), default],
            "two lobes" => [new(side, 1, 0.4), new(0, side, -side), new(side, side, 0), default],
            "tied" => [new(0, 1, 1), new(0, 0, 0), new(side, 0, 0), default],
            _ => [Any(1), Any(1), Any(1), Any(0.1)],
        };
        return new(channel => level * unit[channel], AnyLaw(random))
        {
            Survival = RandomJob.Pick(random, 0.5, 0.99),
            Factor = RandomJob.Pick(random, 1, 1, 0.3),
            PerRelief = RandomJob.Pick(random, 0, 0, 0.02),
        };

        StressTerms Any(double size) => size * new StressTerms(Draw(), Draw(), Draw());

        double Draw() => (2 * random.NextDouble()) - 1;
    }

    private static DamageLaw AnyLaw(Random random)
    {
        var (b1, b2) = RandomJob.Pick(
            random,
            (-0.1667, -0.09091),
            (-0.1667, -0.09091),
            (-0.2, -0.2),
            (-0.2, 0),
            (-0.33, -0.02),
            (-0.1, -0.25),
            (-0.02, -0.01),
            (-0.9, -0.5),
            (-1, -0.5)
        );
        var rule = RandomJob.Pick(random, Enum.GetValues<MeanStressRule>());
        return new(
            new(290 * Math.Pow(1e6, -b1), b1, 1e6, b2, 0.3),
            rule,
            RandomJob.Pick(random, 0, 0.1, 0.1, 0.4, 0.9),
            RandomJob.Pick(random, 0.2, 0.5, 0.85, 1)
        )
        {
            PerMeanLimit = rule == MeanStressRule.None ? RandomJob.Pick(random, 0, 0, 1e-3) : 0,
        };
    }
}
