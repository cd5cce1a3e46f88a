namespace JointFatigue.Numerics;

/// <summary>In single precision, because kernels must not touch a double.</summary>
internal static class Constants
{
    /// <summary>Takes a stress intensity from MPa√mm to MPa√m.</summary>
    public const double RootMetresPerRootMillimetre = 0.031622776601683794;

    public const float LnOf2 = 0.693147181f;
    public const float Log2OfE = 1.44269504f;
}
