using JointFatigue.Model;

namespace JointFatigue.Engine;

/// <summary>Writes what a unit value of a channel adds to each signal of a set.</summary>
internal delegate void SignalWeights(int channel, Span<double> weights);

/// <summary>
/// Sums of the channels that several rings have in common. Neighbouring rings that hold the same instance share its superposition.
/// </summary>
internal sealed class SignalSet(int count, SignalWeights weights)
{
    public int Count => count;

    public void WeightsOf(int channel, Span<double> into) => weights(channel, into);
}

/// <summary>A ring's stress, written as a mix of a set's signals.</summary>
/// <param name="Signals">The set. An engine superposes only the signals that some ring uses.</param>
/// <param name="PerSignal">The stress terms for a unit value of each.</param>
internal sealed record SignalMix(SignalSet Signals, StressTerms[] PerSignal)
{
    private static readonly StressTerms[] Unmixed = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    /// <summary>For a ring that has nothing in common with others: its three terms are the signals.</summary>
    public static SignalMix Of(Func<int, StressTerms> unitStress) =>
        new(new(3, (channel, weights) => (weights[0], weights[1], weights[2]) = unitStress(channel)), Unmixed);
}
