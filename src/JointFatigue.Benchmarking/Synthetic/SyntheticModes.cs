using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace JointFatigue.Benchmarking.Synthetic;

/// <summary>
/// The coordinates of a body's mass-normalised modes in a transient solution that starts from rest. A dozen road inputs drive every mode.
/// The lowest modes ring; the higher ones follow the inputs quasi-statically, with amplitudes that fall as the square of their frequency.
/// </summary>
internal sealed class SyntheticModes : ILoadSource
{
    public const int Inputs = 12;
    public const double StepsPerSecond = 1024;

    private const double Damping = 0.02,
        RoadCornerHertz = 30;
    private const int RoadPoles = 3;

    private static readonly double RoadPole = Math.Exp(-Math.Tau * RoadCornerHertz / StepsPerSecond);

    private readonly SyntheticLoads road;
    private readonly double[][] participation;
    private readonly Oscillator[] modes;
    private readonly double scale;

    /// <param name="count">How many modes.</param>
    /// <param name="bodySeed">Decides how much each input drives each mode, which is the same in all events of a body.</param>
    /// <param name="roadSeed">Decides the inputs.</param>
    public SyntheticModes(int count, int bodySeed, int roadSeed)
    {
        var random = new Random(bodySeed);
        road = SyntheticLoads.LowPass(Inputs, RoadPoles, RoadPole, deviation: 1, roadSeed);
        participation = [.. Enumerable.Range(0, count).Select(_ => Normal.Samples(random, 0, 1).Take(Inputs).ToArray())];
        modes = [.. Enumerable.Range(0, count).Select(mode => new Oscillator(Hertz(mode)))];

        // A joint's force then has the variance that it has under as many independent channels of variance 1.
        double[] impulse = road.ImpulseResponse();
        scale = Math.Sqrt(count / Enumerable.Range(0, count).Sum(mode => Math.Pow(ForceFactor(mode), 2) * Variance(mode)));

        double Variance(int mode)
        {
            var (oscillator, sum) = (modes[mode], 0.0);
            foreach (double force in impulse)
                sum += Math.Pow(oscillator.Step(force), 2);
            return sum * participation[mode].Sum(share => share * share);
        }
    }

    /// <summary>From 24 Hz, ever closer together as the panels' modes join in: 400 modes reach 380 Hz.</summary>
    public static double Hertz(int mode) => 24 + (4 * Math.Pow(mode, 0.75));

    /// <summary>Its joint forces against the first mode's. At unit modal mass, strain energy is ω²/2, so forces grow as ω.</summary>
    public static double ForceFactor(int mode) => Hertz(mode) / Hertz(0);

    public float[][] Next(int steps)
    {
        float[][] inputs = road.Next(steps);
        var byStep = new double[steps * Inputs];
        for (int i = 0; i < byStep.Length; i++)
            byStep[i] = scale * inputs[i % Inputs][i / Inputs];
        return [.. Enumerable.Range(0, modes.Length).Select(mode => Respond(ref modes[mode], participation[mode], byStep))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] Respond(ref Oscillator mode, double[] shares, double[] inputsByStep)
    {
        var (own, coordinate) = (mode, new float[inputsByStep.Length / Inputs]);
        for (int step = 0; step < coordinate.Length; step++)
        {
            var inputs = inputsByStep.AsSpan(step * Inputs, Inputs);
            double force = 0;
            for (int i = 0; i < inputs.Length; i++)
                force += shares[i] * inputs[i];
            coordinate[step] = (float)own.Step(force);
        }

        mode = own;
        return coordinate;
    }

    /// <summary>
    /// q″ + 2ζω q′ + ω² q = p, solved exactly for a force that is linear within each step, so at any frequency.
    /// With λ = −ζω + iω√(1 − ζ²) and z′ = λz + p, q is Im z / Im λ.
    /// </summary>
    internal struct Oscillator
    {
        private readonly Complex decay,
            ofLastForce,
            ofForce;
        private Complex state;
        private double lastForce;

        public Oscillator(double hertz)
        {
            var root = Math.Tau * hertz * new Complex(-Damping, Math.Sqrt(1 - (Damping * Damping)));
            var turn = root / StepsPerSecond;
            decay = Complex.Exp(turn);
            ofForce = (decay - 1 - turn) / (root * turn) / root.Imaginary;
            ofLastForce = ((decay - 1) / root / root.Imaginary) - ofForce;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Step(double force)
        {
            state = new(
                (decay.Real * state.Real) - (decay.Imaginary * state.Imaginary) + ((ofLastForce.Real * lastForce) + (ofForce.Real * force)),
                (decay.Real * state.Imaginary)
                    + (decay.Imaginary * state.Real)
                    + ((ofLastForce.Imaginary * lastForce) + (ofForce.Imaginary * force))
            );
            lastForce = force;
            return state.Imaginary;
        }
    }
}
