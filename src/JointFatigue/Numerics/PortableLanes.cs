using System.Numerics;
using System.Runtime.Intrinsics;

namespace JointFatigue.Numerics;

/// <summary>Four lanes in .NET's portable vector operations, which are NEON on Arm. Packing is a byte shuffle.</summary>
internal readonly unsafe struct PortableLanes(Vector128<float> lanes) : ILanes<PortableLanes>
{
    private readonly Vector128<float> v = lanes;

    public static int Count
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector128<float>.Count;
    }

    public static PortableLanes Zero
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Vector128<float>.Zero);
    }

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes From(double value) => Broadcast((float)value);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Broadcast(float value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Load(float* source) => new(Vector128.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static void Store(PortableLanes value, float* destination) => value.v.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a.v + b.v);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a.v - b.v);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a.v * b.v);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator /(PortableLanes a, PortableLanes b) => new(a.v / b.v);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Sqrt(PortableLanes x) => new(Vector128.Sqrt(x.v));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyPositive(PortableLanes x) => Vector128.GreaterThanAny(x.v, Vector128<float>.Zero);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes MultiplyAdd(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector128.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Min(PortableLanes a, PortableLanes b) => new(Vector128.MinNative(a.v, b.v));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Max(PortableLanes a, PortableLanes b) => new(Vector128.MaxNative(a.v, b.v));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes IfPositive(PortableLanes test, PortableLanes then, PortableLanes otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.GreaterThan(test.v, Vector128<float>.Zero), then.v, otherwise.v));

    [MethodImpl(AggressiveInlining)]
    public static uint AtLeast(PortableLanes a, PortableLanes b) => Vector128.GreaterThanOrEqual(a.v, b.v).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Before(float beforeLast, float last) => new(Vector128.Create(beforeLast).WithElement(3, last));

    [MethodImpl(AggressiveInlining)]
    public static float Largest(PortableLanes value)
    {
        var pairs = Vector128.MaxNative(value.v, Vector128.Shuffle(value.v, Vector128.Create(2, 3, 0, 1)));
        return Vector128.MaxNative(pairs, Vector128.Shuffle(pairs, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    [MethodImpl(AggressiveInlining)]
    public static double Sum(PortableLanes value) => Vector128.Sum(Vector128.WidenLower(value.v) + Vector128.WidenUpper(value.v));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Log2(PortableLanes x)
    {
        var exponent = (x.v.AsInt32() - Vector128.Create(Polynomials.SqrtHalfBits)) >> 23;
        return Polynomials.Log2<PortableLanes>(
            new((x.v.AsInt32() - (exponent << 23)).AsSingle()),
            new(Vector128.ConvertToSingle(exponent))
        );
    }

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Exp2(PortableLanes x)
    {
        var rounded = x.v + Vector128.Create(Polynomials.Rounder);
        var fraction = Polynomials.Exp2<PortableLanes>(new(x.v - (rounded - Vector128.Create(Polynomials.Rounder))));
        return new((fraction.v.AsInt32() + (rounded.AsInt32() << 23)).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static uint PackTurns(ref PortableLanes before, ref uint rose, PortableLanes current, float* destination)
    {
        var middle = Vector128.Shuffle(Blend(Vector128.Create(0, 0, 0, -1), before.v, current.v), Vector128.Create(3, 0, 1, 2));
        var earlier = Vector128.Shuffle(Blend(Vector128.Create(0, 0, -1, -1), before.v, current.v), Vector128.Create(2, 3, 0, 1));
        uint turns = (
            Vector128.GreaterThanOrEqual(current.v, middle) ^ Vector128.GreaterThanOrEqual(middle, earlier)
        ).ExtractMostSignificantBits();
        before = current;
        Pack(middle, turns, destination);
        return (uint)BitOperations.PopCount(turns);
    }

    [MethodImpl(AggressiveInlining)]
    public static void Split(PortableLanes value, uint bits, float* chosen, float* others)
    {
        Pack(value.v, bits, chosen);
        Pack(value.v, bits ^ 0xF, others);
    }

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Firsts(PortableLanes low, PortableLanes high) =>
        new(Blend(Vector128.Create(-1, 0, -1, 0), low.v, SwapPairs(high.v)));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Seconds(PortableLanes low, PortableLanes high) =>
        new(Blend(Vector128.Create(-1, 0, -1, 0), SwapPairs(low.v), high.v));

    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> SwapPairs(Vector128<float> x) => Vector128.Shuffle(x, Vector128.Create(1, 0, 3, 2));

    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> Blend(Vector128<int> mask, Vector128<float> set, Vector128<float> clear) =>
        Vector128.ConditionalSelect(mask.AsSingle(), set, clear);

    [MethodImpl(AggressiveInlining)]
    private static void Pack(Vector128<float> value, uint bits, float* destination) =>
        Vector128.ShuffleNative(value.AsByte(), Vector128.Load(PackTables.FourLaneBytes + ((nuint)bits * 16))).Store((byte*)destination);
}
