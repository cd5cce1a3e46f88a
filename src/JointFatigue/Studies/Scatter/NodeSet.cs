using JointFatigue.Engine;
using JointFatigue.Model;
using JointFatigue.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace JointFatigue.Studies.Scatter;

/// <summary>
/// The deviates at which every joint is counted, and least squares on them. What all joints' fits have in common is solved once.
/// </summary>
internal sealed class NodeSet
{
    public const double NodesPerFeature = 1.6;

    // Nodes are spread wider than the samples, so that the tails are interpolated too.
    private const double Spread = 1.5,
        Corner = 5;

    private const int NodesPurpose = 3;

    private readonly Recounter recounter;
    private readonly double[][] nodes;
    private readonly Func<int, double>[] loads;
    private readonly Lazy<Regression> affine,
        quadratic;

    // The places among the features of those that follow the level, and of the others.
    private readonly int[] ramped,
        plain;

    public NodeSet(Recounter recounter, Fleet fleet)
    {
        (this.recounter, nodes) = (recounter, Nodes(fleet));
        loads = Array.ConvertAll(nodes, node => fleet.LoadScales(node[2..]));
        double[] ones = Array.ConvertAll(nodes[0], _ => 1.0);
        var (low, high) = (Interpolant.Features(ones, 0), Interpolant.Features(ones, 1));
        ramped = [.. Enumerable.Range(0, low.Count).Where(i => low[i] != high[i])];
        plain = [.. Enumerable.Range(0, low.Count).Except(ramped)];
        affine = new(() => new(Matrix<double>.Build.DenseOfRows(nodes.Select(node => node.Prepend(1)))));
        quadratic = new(() => new(Columns(plain, new double[Count])));
    }

    public int Count => nodes.Length;

    /// <summary>
    /// Each ring with the node's thickness deviate shared between the sheets in its own way, which is decided at the nominal sizes.
    /// </summary>
    public Ring[] Rings(Joint joint, Ring[] nominal, int index)
    {
        double[] node = nodes[index];
        Dictionary<(double, double), Ring[]> byShares = [];
        return [.. nominal.Select((ring, place) => Sized(ring.Thicknesses)[place] with { Thicknesses = ring.Thicknesses })];

        Ring[] Sized((double First, double Second) shares) =>
            byShares.TryGetValue(shares, out var rings)
                ? rings
                : byShares[shares] = recounter.Rings(joint, node[0], shares.First * node[1], shares.Second * node[1], loads[index]);
    }

    /// <summary>A constant and a weight for each variable, and what they give at the nodes.</summary>
    public (double[] Weights, double[] Fitted) FitAffine(double[] values)
    {
        var weights = affine.Value.Solve(Matrix<double>.Build.DenseOfColumnArrays(values));
        return (weights.ToColumnMajorArray(), (affine.Value.Features * weights).ToColumnMajorArray());
    }

    /// <summary>
    /// For each column of values: weights of all <see cref="Interpolant.Features"/>, with 0 for the ramps; and its misses.
    /// </summary>
    public (Matrix<double> Weights, Matrix<double> Misses) FitQuadratic(Matrix<double> values)
    {
        var own = quadratic.Value.Solve(values);
        var weights = Matrix<double>.Build.Dense(plain.Length + ramped.Length, values.ColumnCount);
        foreach (var (row, feature) in plain.Index())
            weights.SetRow(feature, own.Row(row));
        return (weights, values - (quadratic.Value.Features * own));
    }

    /// <summary>Likewise with the ramps, at these levels.</summary>
    public (Matrix<double> Weights, Matrix<double> Misses) Fit(Matrix<double> values, double[] levels)
    {
        if (plain.Length < 4 * ramped.Length)
        {
            var all = new Regression(Matrix<double>.Build.DenseOfRows(nodes.Zip(levels, Interpolant.Features)));
            var solved = all.Solve(values);
            return (solved, values - (all.Features * solved));
        }

        // Frisch and Waugh (1933): fit what the common terms leave of the values to what they leave of the ramps. No cost is then cubic.
        var (ofValues, ofRamps) = (FitQuadratic(values), FitQuadratic(Columns(ramped, levels)));
        var ramps = new Regression(ofRamps.Misses).Unshifted(ofValues.Misses);
        var weights = ofValues.Weights - (ofRamps.Weights * ramps);
        foreach (var (row, feature) in ramped.Index())
            weights.SetRow(feature, ramps.Row(row));
        return (weights, ofValues.Misses - (ofRamps.Misses * ramps));
    }

    /// <summary>A Latin hypercube that no seed changes, and the two corners in which damage is highest and lowest.</summary>
    private static double[][] Nodes(Fleet fleet)
    {
        Sampler[] samplers =
        [
            fleet.Joints.Diameter,
            fleet.Joints.Thickness,
            fleet.Load,
            .. Enumerable.Repeat(fleet.Channel, fleet.Loads - 1),
        ];
        if (!fleet.Settings.ChangesStress)
            return [new double[samplers.Length]];
        int features = Interpolant.Features([.. samplers.Select(sampler => sampler.Kind < 0 ? 0.0 : 1)], 0).Count(feature => feature != 0);
        int count = (int)Math.Ceiling(NodesPerFeature * features);
        int[][] strata =
        [
            .. samplers.Select((_, i) => Enumerable.Range(0, count).OrderBy(node => Philox.Uniform(0, NodesPurpose, node, i)).ToArray()),
        ];

        // Stress goes roughly as load / (d t^1.5), and each channel has a part of the load.
        double[] harm =
        [
            .. samplers.Select(
                (sampler, i) =>
                    sampler.Cov
                    * (
                        i switch
                        {
                            0 => -1,
                            1 => -1.5,
                            2 => 1,
                            _ => 1.0 / (fleet.Loads - 1),
                        }
                    )
            ),
        ];
        double length = Math.Sqrt(harm.Sum(x => x * x));
        return
        [
            .. Enumerable.Range(0, count).Select(node => At(i => Spread * Normal.InvCDF(0, 1, (strata[i][node] + 0.5) / count))),
            At(i => Corner * harm[i] / length),
            At(i => -Corner * harm[i] / length),
        ];

        double[] At(Func<int, double> z) => [.. samplers.Select((sampler, i) => sampler.Deviate(new Real64(z(i))).Value)];
    }

    private Matrix<double> Columns(int[] features, double[] levels) =>
        Matrix<double>.Build.DenseOfRowArrays(
            nodes.Zip(levels, Interpolant.Features).Select(all => Array.ConvertAll(features, i => all[i]))
        );

    /// <summary>Least squares, with a slight ridge for the terms of sources that are off and for those that repeat others.</summary>
    private sealed class Regression(Matrix<double> features)
    {
        private readonly Cholesky<double> normal = (
            features.TransposeThisAndMultiply(features) + Matrix<double>.Build.DenseDiagonal(features.ColumnCount, 1e-5)
        ).Cholesky();

        public Matrix<double> Features { get; } = features;

        /// <summary>The first feature is the constant, which the ridge must not shrink.</summary>
        public Matrix<double> Solve(Matrix<double> values)
        {
            var means = values.ColumnSums() / values.RowCount;
            var weights = Unshifted(values.MapIndexed((_, column, value) => value - means[column], Zeros.Include));
            weights.SetRow(0, weights.Row(0) + means);
            return weights;
        }

        public Matrix<double> Unshifted(Matrix<double> values) => normal.Solve(Features.TransposeThisAndMultiply(values));
    }
}
