using JointFatigue.Engine;
using JointFatigue.Model;
using MathNet.Numerics.LinearAlgebra;

namespace JointFatigue.Studies.Scatter;

/// <summary>One site and angle of a joint: how its level follows the deviates, and its damage the level.</summary>
/// <param name="Ring">Its place among the joint's rings.</param>
/// <param name="Angle">Of the duty's.</param>
/// <param name="Bulk">The level of its many larger cycles, as an <see cref="Interpolant"/>; 0 for the nominal joint.</param>
/// <param name="Top">Likewise, of its few largest.</param>
/// <param name="TopExponent">Of the rainflow norm that gives that level.</param>
/// <param name="CurveShift">See <see cref="Recounter.CurveShift"/>.</param>
/// <param name="Doubt">A guess of the error in level.</param>
/// <param name="Table">Counted on the nominal joint.</param>
internal sealed record LevelSeries(
    int Ring,
    int Angle,
    float[] Bulk,
    float[] Top,
    float TopExponent,
    float CurveShift,
    double Doubt,
    LevelTable Table
);

/// <summary>
/// Models a joint whose curve is nearly flat, or ends at an endurance limit. Its damage is then a rough function of the deviates, but the
/// level of its stress is still a smooth one. So the level is fitted, and damage is read from a table that has all the jumps.
/// </summary>
internal sealed class LevelFit(Joint joint, Recounter recounter, NodeSet nodes, Fleet fleet)
{
    public const float BulkExponent = 8;

    // Up to this slope k, log damage itself is smooth enough to fit.
    private const double SteepestSmooth = 14;

    // A higher power would leave single precision.
    private const double MostExponent = 64;

    // In log₂: how near the lead an angle must come at some node, and how far the tables reach beyond the nodes.
    private const double NearLead = 0.025,
        Beyond = 0.15;

    private const int Rungs = 13;

    private readonly Ring[] nominal = recounter.Rings(joint, 0, 0, 0, _ => 1);

    /// <summary>Complete once <see cref="Steps"/> has been served.</summary>
    public LevelSeries[] Series { get; private set; } = [];

    /// <summary>A blend changes with the loads, so it has no level.</summary>
    public static bool Suits(Ring[] rings) => rings.All(ring => ring.Mixed is null) && rings.Any(ring => Slope(ring) > SteepestSmooth);

    public IEnumerable<CountRequest> Steps()
    {
        var atNominal = new Norms(nominal);
        foreach (var request in atNominal.Steps())
            yield return request;

        // Sizes and channels change the shape of the stress, and with it which angle leads.
        double reach = 0.045 + (1.1 * (fleet.Joints.Diameter.Cov + fleet.Joints.Thickness.Cov)) + (4 * fleet.Channel.Cov);
        int[][] angles = Leading(atNominal.Levels, reach);
        int[] used = [.. Enumerable.Range(0, nominal.Length).Where(r => angles[r].Length > 0)];
        var atNodes = new Norms([
            .. Enumerable.Range(0, nodes.Count).Select(node => nodes.Rings(joint, nominal, node)).SelectMany(rings => used.Select(r =>
                recounter.At(rings[r], angles[r])
            )),
        ]);
        foreach (var request in atNodes.Steps())
            yield return request;

        Level[][][] byNode = [.. atNodes.Levels.Chunk(Math.Max(1, used.Length)).Select(ByRing)];
        int[][][] leads = Array.ConvertAll(byNode, levels => Leading(levels, NearLead));
        (int Ring, int Place)[] kept =
        [
            .. used.SelectMany(r => leads.SelectMany(lead => lead[r]).Distinct().Order(), (r, place) => (r, place))
                .OrderByDescending(at => atNominal.Levels[at.r][angles[at.r][at.place]].Bulk),
        ];
        Ring[] alone = [.. kept.Select(at => recounter.At(nominal[at.Ring], [angles[at.Ring][at.Place]]))];

        // Axial relief and Morrow's rule make a norm other than proportional to the factor, so it is counted on a ladder of factors.
        var ladders = new Norms([.. alone.Where(Bends).SelectMany(ring => Enumerable.Range(0, Rungs).Select(i => Times(ring, Rung(i))))]);
        foreach (var request in ladders.Steps())
            yield return request;
        var rungs = new Queue<Level[][]>(ladders.Levels.Chunk(Rungs));
        Matrix<double>[] levels =
        [
            .. kept.Select(at =>
                Relative(
                    Array.ConvertAll(byNode, node => node[at.Ring][at.Place]),
                    atNominal.Levels[at.Ring][angles[at.Ring][at.Place]],
                    Bends(nominal[at.Ring]) ? rungs.Dequeue() : null
                )
            ),
        ];

        var grids = Array.ConvertAll(levels, own => new LevelGrid(own.Enumerate().Min() - Beyond, own.Enumerate().Max() + Beyond));
        while (grids.Any(grid => grid.Wanted.Length > 0))
        {
            var request = new CountRequest([.. grids.SelectMany((grid, i) => grid.Wanted.Select(level => Times(alone[i], level)))], []);
            yield return request;
            int next = 0;
            foreach (var grid in grids)
                grid.Take(request.Damages[next..(next += grid.Wanted.Length)].Select(counted => Math.Log2(counted.Damage)));
        }

        Series = [.. kept.Select((at, i) => Fitted(at.Ring, angles[at.Ring][at.Place], levels[i], grids[i].Table()))];

        Level[][] ByRing(Level[][] ofUsed) => [.. nominal.Select((_, r) => Array.IndexOf(used, r) is >= 0 and var at ? ofUsed[at] : [])];
    }

    private static double Slope(Ring ring) =>
        ring.Law.Curve.B2 == 0 ? double.PositiveInfinity : -1 / Math.Max(ring.Law.Curve.B1, ring.Law.Curve.B2);

    private static double TopExponent(Ring ring) => Math.Clamp(Slope(ring), 1.5 * BulkExponent, MostExponent);

    private static bool Bends(Ring ring) => ring.PerRelief != 0 || ring.Law.PerMeanLimit != 0;

    private static double Rung(int i) => (i - (Rungs / 2)) / 4.0;

    private static Ring Times(Ring ring, double level)
    {
        double factor = double.Exp2(level);
        return ring.Scaled(_ => factor) with
        {
            Shared = ring.Shared is var (signals, terms) ? new(signals, Array.ConvertAll(terms, term => factor * term)) : null,
        };
    }

    /// <summary>For each node, the levels at which the nominal joint has its two norms.</summary>
    private static Matrix<double> Relative(Level[] atNodes, Level atNominal, Level[][]? ladder)
    {
        return Matrix<double>.Build.DenseOfRowArrays(
            atNodes.Select(node =>
            {
                double bulk = Math.Clamp(double.MaxNumber(Of(node, level => level.Bulk), -12), -12, 12),
                    top = Of(node, level => level.Top);
                return (double[])[bulk, double.IsFinite(top) ? Math.Clamp(top, -12, 12) : bulk];
            })
        );

        double Of(Level node, Func<Level, double> norm)
        {
            if (ladder is null)
                return norm(node) - norm(atNominal);
            int below = Math.Clamp(Array.FindLastIndex(ladder, rung => norm(rung[0]) <= norm(node)), 0, Rungs - 2);
            var (low, high) = (norm(ladder[below][0]), norm(ladder[below + 1][0]));
            return Rung(below) + ((Rung(1) - Rung(0)) * (norm(node) - low) / Math.Max(high - low, 0.01));
        }
    }

    /// <summary>For each ring, the places whose level by some measure is this near the lead among the rings with the same curve.</summary>
    private int[][] Leading(Level[][] levels, double margin)
    {
        // The two sheets' thicknesses are drawn apart, which no node shows.
        double betweenSheets = 15 * fleet.Joints.Thickness.Cov;
        var places = Array.ConvertAll(levels, _ => new SortedSet<int>());
        var groups = Enumerable
            .Range(0, nominal.Length)
            .Where(r => levels[r].Length > 0)
            .GroupBy(r => (nominal[r].Law, nominal[r].DamageFactor, nominal[r].Method, nominal[r].Mode, nominal[r].Site == Site.Nugget));
        foreach (var group in groups)
        {
            // At an endurance limit, one cycle of a rare event may be all that does damage.
            Func<Level, double>[] measures = [level => level.Bulk, level => level.Top, level => level.Range];
            foreach (var measure in measures.Take(group.Key.Law.Curve.B2 == 0 ? 3 : 2))
            {
                var leads = group.GroupBy(r => nominal[r].Site).ToDictionary(at => at.Key, at => at.Max(r => levels[r].Max(measure)));
                foreach (int r in group)
                {
                    double least = Math.Max(leads[nominal[r].Site], leads.Values.Max() - betweenSheets) - margin;
                    places[r].UnionWith(
                        Enumerable.Range(0, levels[r].Length).Where(at => measure(levels[r][at]) > least && levels[r][at].DoesHarm)
                    );
                }
            }
        }

        return Array.ConvertAll(places, own => own.ToArray());
    }

    private LevelSeries Fitted(int ring, int angle, Matrix<double> levels, LevelTable table)
    {
        var (weights, misses) = nodes.FitQuadratic(levels);
        double doubt = (misses.Column(1).L2Norm() + (0.15 * (levels.Column(1) - levels.Column(0)).L2Norm())) / Math.Sqrt(nodes.Count);
        return new(
            ring,
            angle,
            Interpolant.OfQuadratic(nominal[ring].Thicknesses, 0, fleet.Loads, weights.Column(0)),
            Interpolant.OfQuadratic(nominal[ring].Thicknesses, 0, fleet.Loads, weights.Column(1)),
            (float)TopExponent(nominal[ring]),
            (float)Recounter.CurveShift(nominal[ring]),
            Math.Max(doubt, table.Cell / 2),
            table
        );
    }

    /// <summary>In log₂ of stress: two rainflow norms under the ring's own mean-stress rule, and the largest range.</summary>
    private readonly record struct Level(double Bulk, double Top, double Range)
    {
        public bool DoesHarm => double.IsFinite(Bulk);
    }

    private sealed class Norms(Ring[] rings)
    {
        /// <summary>By ring, and then by direction.</summary>
        public Level[][] Levels { get; private set; } = [];

        public IEnumerable<CountRequest> Steps()
        {
            var bulk = new CountRequest([.. rings.Select(ring => PowerSum(ring, BulkExponent, ring.Law.Curve.KneeRange))], []);
            yield return bulk;

            // A high power stays within single precision only near the largest range.
            double[] scales = Array.ConvertAll(bulk.Damages, counted => Math.Max(counted.Ranges.Max(), 1e-20));
            var top = new CountRequest([.. rings.Select((ring, r) => PowerSum(ring, TopExponent(ring), scales[r]))], []);
            yield return top;
            Levels =
            [
                .. rings.Select((ring, r) =>
                    bulk.Damages[r]
                        .ByAngle.Select((sum, at) => new Level(
                            (Math.Log2(sum) / BulkExponent) + Math.Log2(ring.Law.Curve.KneeRange),
                            (Math.Log2(top.Damages[r].ByAngle[at]) / TopExponent(ring)) + Math.Log2(scales[r]),
                            Math.Log2(bulk.Damages[r].Ranges[at])
                        ))
                        .ToArray()
                ),
            ];
        }

        private static Ring PowerSum(Ring ring, double exponent, double scale) =>
            ring with
            {
                Law = ring.Law with { Curve = DamageLaw.PowerSum(exponent, scale).Curve },
                Factor = 1,
                Survival = 0.5,
            };
    }
}
