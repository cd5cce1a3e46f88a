using JointFatigue.Studies;

namespace JointFatigue.Tests.Engine;

/// <summary>Rings that bring their own loads, angles or events, or share signals, against plain rings on the reference engine.</summary>
public class RingOptionTests
{
    private const double Tolerance = 1e-4;
    private static readonly DamageLaw Law = new(Material.Steel.SheetCurve, MeanStressRule.Fkm, 0.1, 0.5);

    [SkippableTheory]
    [MemberData(nameof(Backends.All), MemberType = typeof(Backends))]
    public void Own_loads_take_the_place_of_the_duty_s_in_their_events(Backend backend)
    {
        var random = new Random(1);
        float[][] shared = Loads(random, 3, 2500);
        LoadEvent[] events = [new("loads", LoadHistory.FromChannels(shared), 2), new("own", LoadHistory.Zeros(3, 2100), 3)];
        foreach (var counting in Enum.GetValues<CountingRule>())
        {
            var duty = new Duty(events, 5, ResidueRule.Repeat, counting);
            List<Ring> rings = [];
            List<double> expected = [];
            foreach (int channels in (int[])[2, 4, 2])
            {
                float[][] own = Loads(random, channels, 2100);
                var source = new OwnLoads(channels, one => one.Name == "own" ? LoadHistory.FromChannels(own) : null);
                LoadEvent[] beside =
                [
                    events[0] with
                    {
                        Loads = LoadHistory.FromChannels([.. shared, .. own.Select(_ => new float[2500])]),
                    },
                    events[1] with
                    {
                        Loads = LoadHistory.FromChannels([.. shared.Select(_ => new float[2100]), .. own]),
                    },
                ];
                Ring[] pair = [AnyRing(random, 3 + channels), AnyRing(random, 3 + channels)];
                rings.AddRange(pair.Select(ring => ring with { Own = source }));
                expected.AddRange(Damages(Backend.Reference, pair, duty with { Events = beside }));
            }

            Close.Damages(expected, Damages(backend, rings, duty), Tolerance);
        }
    }

    [SkippableTheory]
    [MemberData(nameof(Backends.All), MemberType = typeof(Backends))]
    public void Some_angles_and_events_have_the_bits_that_they_have_among_all(Backend backend)
    {
        var random = new Random(2);
        LoadEvent[] events = [.. "abc".Select(name => new LoadEvent($"{name}", LoadHistory.FromChannels(Loads(random, 3, 2200)), 2))];
        var duty = new Duty(events, 12, ResidueRule.Repeat, CountingRule.Independent);
        var ring = AnyRing(random, 3);
        int[] angles = [1, 6, 7];
        var some = ring with { Directions = Array.ConvertAll(angles, duty.Direction) };

        double[] found = Damages(backend, [some, some with { Events = [true, false, true] }, ring], duty);

        double[] outer = Damages(backend, [ring], duty with { Events = [events[0], events[2]] });
        Assert.Equal([.. angles.Select(angle => found[6 + angle]), .. angles.Select(angle => outer[angle])], found[..6]);
    }

    [SkippableTheory]
    [MemberData(nameof(Backends.Fast), MemberType = typeof(Backends))]
    public void Joints_of_many_channels_with_unbalanced_sheets_and_nuggets_have_the_reference_s_damage(Backend backend)
    {
        const int Channels = 300;
        var random = new Random(3);
        var duty = new Duty(
            [new("e", LoadHistory.FromChannels(Loads(random, Channels, 90)))],
            3,
            ResidueRule.Half,
            CountingRule.Independent
        );
        var settings = new AnalysisSettings { Nugget = NuggetRule.Always };
        Ring[] rings =
        [
            .. from j in Enumerable.Range(0, 8)
            let forces = Enumerable
                .Range(0, Channels)
                .Select(_ => AnyForce())
                .Select(f => new JointForces(f, j % 2 == 0 ? f.Opposite(1.2) : AnyForce()))
            from ring in JointRings.Of(new($"{j}", 4, new(1, Material.Steel), new(1.4, Material.Aluminium), [.. forces]), settings)
            select ring,
        ];

        Close.Damages(Damages(Backend.Reference, rings, duty), Damages(backend, rings, duty), Tolerance);

        Force AnyForce() => new(Draw(random), Draw(random), Draw(random), Draw(random), Draw(random));
    }

    private static double Draw(Random random) => (2 * random.NextDouble()) - 1;

    private static float[][] Loads(Random random, int channels, int steps) =>
        [.. Enumerable.Range(0, channels).Select(_ => Enumerable.Range(0, steps).Select(_ => (float)(100 * Draw(random))).ToArray())];

    private static Ring AnyRing(Random random, int channels)
    {
        StressTerms[] unit = [.. Enumerable.Range(0, channels).Select(_ => new StressTerms(Draw(random), Draw(random), Draw(random)))];
        return new(channel => unit[channel], Law);
    }

    private static double[] Damages(Backend backend, IReadOnlyList<Ring> rings, Duty duty) =>
        [.. backend.Open().Count(rings, duty, WorkMeter.Silent()).SelectMany(ring => ring.ByAngle)];
}
