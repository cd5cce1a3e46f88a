using JointFatigue.Model;
using MathNet.Numerics.LinearAlgebra;

namespace JointFatigue.Engine.Screening;

/// <summary>
/// Signals that the load channels can be rebuilt from. Every basis gives a valid bound,
/// and the less its signals cancel in a joint, the tighter that is.
/// </summary>
/// <param name="Weight">Signal j is the sum over channels c of Weight(j, c) × channel c.</param>
/// <param name="Express">A ring's stress terms for a unit value of each signal.</param>
internal sealed record LoadBasis(Func<int, int, double> Weight, Func<StressTerms[], StressTerms[]> Express)
{
    /// <summary>Beyond this, finding and applying all components costs more than they save, and only the leading ones are used.</summary>
    public const int MostChannels = 64;

    /// <summary>The principal components of the channels' correlation, estimated from a few blocks spread over the duty cycle.</summary>
    public static LoadBasis PrincipalComponents(Duty duty, LoadExtremes extremes)
    {
        int n = duty.Channels;
        double[] scales =
        [
            .. extremes.Most.Zip(extremes.Least, (most, least) => Math.Max(most - least, Math.Max(1e-6 * Math.Abs(most), 1e-12))),
        ];
        var covariance = new double[n, n];
        foreach (var (block, steps) in LoadSplit.Sample(duty))
            AddCovariance(block, steps, scales, covariance);

        // The eigenvectors of a symmetric matrix are orthonormal, so the transpose leads back to the channels.
        double[,] vectors = Matrix<double>.Build.DenseOfArray(covariance).Evd(Symmetricity.Symmetric).EigenVectors.ToArray();
        return new((signal, channel) => vectors[channel, signal] / scales[channel], unit => Transform(unit, vectors, scales));
    }

    [MethodImpl(AggressiveOptimization)]
    private static StressTerms[] Transform(StressTerms[] unit, double[,] vectors, double[] scales)
    {
        var terms = new StressTerms[unit.Length];
        for (int signal = 0; signal < unit.Length; signal++)
        {
            double axial = 0,
                cosine = 0,
                sine = 0;
            for (int channel = 0; channel < unit.Length; channel++)
            {
                double share = vectors[channel, signal] * scales[channel];
                (axial, cosine, sine) = (
                    axial + (share * unit[channel].Axial),
                    cosine + (share * unit[channel].Cosine),
                    sine + (share * unit[channel].Sine)
                );
            }

            terms[signal] = new(axial, cosine, sine);
        }

        return terms;
    }

    [MethodImpl(AggressiveOptimization)]
    private static void AddCovariance(float[] block, int steps, double[] scales, double[,] covariance)
    {
        for (int i = 0; i < scales.Length; i++)
        {
            var x = block.AsSpan(i * Duty.BlockSteps, steps);
            double mean = 0;
            foreach (float value in x)
                mean += value / (double)steps;
            foreach (ref float value in x)
                value = (float)((value - mean) / scales[i]);
            for (int j = 0; j <= i; j++)
            {
                var y = block.AsSpan(j * Duty.BlockSteps, steps);
                double sum = 0;
                for (int step = 0; step < steps; step++)
                    sum += x[step] * y[step];
                covariance[j, i] = covariance[i, j] += sum;
            }
        }
    }
}
