using System.Collections.Concurrent;

namespace JointFatigue.Engine.Screening;

/// <summary>
/// Upper bounds of the rainflow norms of some sums of a duty's channels. The engine finds them when an exponent is first wanted.
/// </summary>
/// <param name="engine">Counts.</param>
/// <param name="loads">The channels.</param>
/// <param name="weight">Of a signal and a channel; null for the channels themselves.</param>
/// <param name="cyclesInPart">The most cycles in each part of the duty that is counted by itself.</param>
/// <param name="cancellation">Stops the count.</param>
internal sealed class SignalNorms(
    IDamageEngine engine,
    SizedDuty loads,
    Func<int, int, double>? weight,
    double[] cyclesInPart,
    CancellationToken cancellation
)
{
    private readonly ConcurrentDictionary<double, (double[][] ByPart, double[] Whole)> known = [];

    /// <summary>For each part, each signal's.</summary>
    public double[][] ByPart(double exponent) => known[exponent].ByPart;

    /// <summary>Each signal's, over all parts.</summary>
    public double[] Whole(double exponent) => known[exponent].Whole;

    /// <summary>Counts what is new among these in one pass over the loads.</summary>
    public void Prepare(IEnumerable<double> exponents)
    {
        double[] wanted = [.. exponents.Distinct().Where(exponent => !known.ContainsKey(exponent))];
        if (wanted.Length == 0)
            return;
        var duty = loads.Duty with { Angles = 1 };
        var signals = Enumerable.Range(0, duty.Channels).Select(Signal).ToArray();
        Ring[] rings =
        [
            .. signals.SelectMany(_ => wanted, (at, exponent) => at.Ring with { Law = NormBound.PowerSum(exponent, 2 * at.Size) }),
        ];
        var sums = engine.Count(rings, duty, WorkMeter.Silent(cancellation));
        foreach (var (e, exponent) in wanted.Index())
        {
            known[exponent] = (
                [.. cyclesInPart.Select((cycles, part) => Norms(cycles, sum => cyclesInPart.Length == 1 ? sum.Damage : sum.ByEvent[part]))],
                Norms(cyclesInPart.Sum(), sum => sum.Damage)
            );

            double[] Norms(double cycles, Func<RingDamage, double> of) =>
                [
                    .. from signal in Enumerable.Range(0, signals.Length)
                    let i = (signal * wanted.Length) + e
                    select NormBound.Norm(of(sums[i]), exponent, rings[i].Law.Curve.Sri1, cycles)
                        + NormBound.NormOfNoise(signals[signal].Noise, exponent, cycles),
                ];
        }
    }

    private (Ring Ring, double Size, double Noise) Signal(int signal)
    {
        Func<int, double> of = weight is null ? channel => channel == signal ? 1 : 0 : channel => weight(signal, channel);
        var ring = new Ring(channel => new(0, of(channel), 0), default)
        {
            Shared = new(new(1, (channel, weights) => weights[0] = of(channel)), [new(0, 1, 0)]),
        };

        // A channel that is taken as it stands is not rounded.
        if (weight is null)
            return (ring, loads.Size[signal], loads.Noise[signal]);
        double size = loads.Size.Select((most, channel) => Math.Abs(of(channel)) * most).Sum();
        return (
            ring,
            size,
            NormBound.Rounding(loads.Size.Length, size) + loads.Noise.Select((most, channel) => Math.Abs(of(channel)) * most).Sum()
        );
    }
}
