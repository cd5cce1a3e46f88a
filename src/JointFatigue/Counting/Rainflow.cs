using JointFatigue.Model;

namespace JointFatigue.Counting;

/// <summary>A stress cycle between two turning points, and how often it occurs.</summary>
internal readonly record struct Cycle(double From, double To, double Count);

/// <summary>Plain four-point rainflow counting, which every faster counter is tested against.</summary>
internal static class Rainflow
{
    /// <summary>Reports each cycle as it closes, and returns the residue. A plateau is one point, and both end points count.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static List<double> FourPoint(IEnumerable<double> signal, Action<Cycle> closed)
    {
        var stack = new List<double>();
        foreach (double x in signal)
        {
            if (stack.Count > 0 && x == stack[^1])
                continue;
            if (stack.Count > 1 && (stack[^1] > stack[^2]) == (x > stack[^1]))
                stack[^1] = x;
            else
                stack.Add(x);

            while (stack is [.., var a, var b, var c, var d] && Math.Min(b, c) >= Math.Min(a, d) && Math.Max(b, c) <= Math.Max(a, d))
            {
                closed(new Cycle(b, c, 1));
                stack.RemoveRange(stack.Count - 3, 2);
            }
        }

        return stack;
    }

    /// <summary>A residue followed by itself closes some cycles and leaves the same residue, so those are the cycles of one repeat.</summary>
    public static List<Cycle> OfResidue(List<double> residue, ResidueRule rule)
    {
        if (rule == ResidueRule.Half)
            return [.. residue.Zip(residue.Skip(1), (from, to) => new Cycle(from, to, 0.5))];
        var cycles = new List<Cycle>();
        FourPoint([.. residue, .. residue], cycles.Add);
        return cycles;
    }
}
