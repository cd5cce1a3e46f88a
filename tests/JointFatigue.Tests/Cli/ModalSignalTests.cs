using JointFatigue.Benchmarking.Synthetic;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace JointFatigue.Tests.Cli;

/// <summary>That the synthetic modal coordinates behave as those of a structure do.</summary>
public sealed class ModalSignalTests
{
    private static readonly SyntheticBody Body = new()
    {
        Channels = 400,
        Signal = SignalKind.Modal,
        Spread = 0,
        Joints = 30,
    };

    [Theory]
    [InlineData(24)]
    [InlineData(700)]
    public void A_mode_follows_the_closed_form_under_a_ramp(double hertz)
    {
        const double Zeta = 0.02;
        var (mode, omega) = (new SyntheticModes.Oscillator(hertz), Math.Tau * hertz);
        double damped = omega * Math.Sqrt(1 - (Zeta * Zeta));
        for (int step = 1; step < 200; step++)
        {
            double t = step / SyntheticModes.StepsPerSecond,
                ringing = (2 * Zeta / omega * Math.Cos(damped * t)) + (((2 * Zeta * Zeta) - 1) / damped * Math.Sin(damped * t));
            Close.To((t - (2 * Zeta / omega) + (Math.Exp(-Zeta * omega * t) * ringing)) / (omega * omega), mode.Step(t), 1e-9);
        }
    }

    [Fact]
    public void High_modes_are_small_and_follow_a_dozen_inputs_while_low_modes_ring()
    {
        double[][] q = [.. Body.LoadsOf(0).Next(4000).Select(mode => Array.ConvertAll(mode, x => (double)x))];
        Assert.True(q[399].RootMeanSquare() < 0.01 * q[0].RootMeanSquare());
        Assert.InRange(Unexplained(300), 0, 0.05);
        Assert.InRange(Unexplained(0), 0.5, 1);

        double Unexplained(int mode)
        {
            double[][] highest = [.. Enumerable.Range(0, 4000).Select(step => q[^20..].Select(other => other[step]).ToArray())];
            double[] fit = Fit.MultiDim(highest, q[mode], intercept: false, MathNet.Numerics.LinearRegression.DirectRegressionMethod.QR);
            return highest.Select((row, step) => q[mode][step] - row.Zip(fit, (a, b) => a * b).Sum()).RootMeanSquare()
                / q[mode].RootMeanSquare();
        }
    }

    [Fact]
    public void Joints_carry_the_same_force_as_under_other_signals()
    {
        float[][] q = Body.LoadsOf(0).Next(10_000);
        var shear =
            from joint in Body.MakeJoints()
            from step in Enumerable.Range(0, 500)
            select joint.UnitForces.Select((unit, mode) => unit.OnSheet1.Fx * q[mode][20 * step]).Sum();
        Close.To(20, shear.RootMeanSquare(), 0.2);
    }

    [Fact]
    public void Where_the_steps_are_cut_changes_nothing()
    {
        var (whole, cut) = (Body.LoadsOf(1).Next(50), Body.LoadsOf(1));
        Assert.Equal(whole, cut.Next(20).Zip(cut.Next(30), (first, rest) => first.Concat(rest).ToArray()));
    }
}
