using JointFatigue.Model;
using JointFatigue.Numerics;

namespace JointFatigue.Engine.Search;

/// <summary>What a history has at most, over some of the events.</summary>
internal readonly record struct AtMost(double Damage, double Range, double Peak)
{
    /// <summary>Of no event.</summary>
    public static AtMost Nothing => new(0, 0, double.NegativeInfinity);

    public AtMost Plus(AtMost other) => new(Damage + other.Damage, Math.Max(Range, other.Range), Math.Max(Peak, other.Peak));
}

/// <summary>
/// Bounds what an engine finds at an angle of one ring from what it found at probes round that angle, rounding included.
/// A probe is a direction of any length, counted under the ring's <see cref="Majorant"/>.
/// </summary>
internal sealed class StressBound
{
    /// <summary>No probe is further from the centre than this.</summary>
    public const double LongestProbe = 4;

    // The share of stress that is given up to rounding; the engines' logarithms, powers and sums take a hundredth of it.
    private const double Margin = 1e-3;

    private readonly Ring ring;
    private readonly Majorant majorant;
    private readonly double noise,
        cycles,
        factor,
        knee,
        bridge,
        harmless,
        clipped;

    /// <param name="ring">With its own law.</param>
    /// <param name="majorant">Of that law.</param>
    /// <param name="magnitude">See <see cref="LoadExtremes.Magnitude"/>.</param>
    /// <param name="cycles">The most in one pass of the duty cycle.</param>
    public StressBound(Ring ring, Majorant majorant, double magnitude, double cycles)
    {
        (this.ring, this.majorant, this.cycles) = (ring, majorant, cycles);
        (factor, knee, bridge) = (ring.DamageFactor, ring.Law.Curve.KneeRange, majorant.Bridge);

        // All directions take the same three signals, so only the five roundings that turn those into a stress differ.
        noise = 6 * (1 + LongestProbe) * magnitude / (1 << 24);
        harmless = ring.Law.Curve.B2 == 0 ? knee : majorant.StressAt(double.Exp2(CycleDamage<Real64>.FloorLog2));
        clipped = majorant.StressAt(double.Exp2(CycleDamage<Real64>.CeilingLog2) / majorant.Gain);
    }

    /// <summary>For a stress that stays within these limits in so many cycles, with no count at all.</summary>
    public AtMost Within(double range, double peak, double count, double rounding)
    {
        (range, peak) = (range + (2 * rounding), peak + rounding);
        double stress = Widening(peak) * majorant.Stress(range, peak);
        return new(stress < harmless ? 0 : factor * count * majorant.Damage(stress), range, peak);
    }

    /// <summary>The bounds of all weighted means of these probes' directions.</summary>
    public Hull Of(RingDamage probes) => new(this, probes);

    /// <summary>What raises every cycle's stress: the margin, and Morrow's rule, whose mean is never above the peak.</summary>
    private double Widening(double peak)
    {
        double room = 1 - ((1 + Margin) * Math.Max(peak, 0) * ring.Law.PerMeanLimit);
        return room < 0.01 ? double.PositiveInfinity : (1 + (2 * Margin)) / room;
    }

    internal sealed class Hull
    {
        private readonly StressBound of;
        private readonly RingDamage probes;
        private readonly double[] norms;
        private readonly double peak,
            widening,
            growth,
            ofNoise;

        public Hull(StressBound of, RingDamage probes)
        {
            var majorant = of.majorant;
            var (upper, lower) = (majorant.Upper, majorant.Lower);
            (this.of, this.probes, peak, norms) = (of, probes, probes.Peak + of.noise, new double[probes.ByAngle.Length]);
            widening = of.Widening(peak);
            bool whole = majorant.Stress(probes.Ranges.Max(), peak) * (1 + Margin) < of.clipped;
            growth = whole ? Math.Pow(widening, Math.Max(upper, lower)) : double.PositiveInfinity;
            double noisy = majorant.Stress(2 * of.noise, of.noise) / Margin;
            ofNoise = noisy < of.knee ? 2 * Margin * of.bridge * of.factor * of.cycles * majorant.Damage(noisy) : double.PositiveInfinity;

            // The line of the lower slope is above the curve, by no more than at the largest cycle, and its sum is the power of a norm.
            for (int i = 0; i < norms.Length; i++)
            {
                double largest = Math.Max(1, (1 + Margin) * majorant.Stress(probes.Ranges[i], peak) / of.knee);
                norms[i] = lower >= upper ? Math.Pow(probes.ByAngle[i] * Math.Pow(largest, lower - upper), 1 / lower) : double.NaN;
            }
        }

        /// <summary>Of any weighted mean.</summary>
        public AtMost Anywhere() => Bound(probes.ByAngle.Max(), norms.Max(), probes.Ranges.Max());

        public AtMost At(in Triangle mean) => Bound(mean.Of(probes.ByAngle), mean.Of(norms), mean.Of(probes.Ranges));

        private AtMost Bound(double sum, double norm, double range)
        {
            range = (range + (2 * of.noise)) * (1 + 1e-6);
            if (widening * of.majorant.Stress(range, peak) < of.harmless)
                return new(0, range, peak);
            double least = double.MinNumber(of.bridge * sum, Math.Pow(norm, of.majorant.Lower));
            return new(growth * (least + ofNoise), range, peak);
        }
    }
}
