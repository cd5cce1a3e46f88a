using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace JointFatigue.Numerics;

/// <summary>Eight lanes, packed by a table of permutations.</summary>
internal readonly unsafe struct Avx2Lanes(Vector256<float> lanes) : ILanes<Avx2Lanes>
{
    private readonly Vector256<float> v = lanes;

    public static int Count
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector256<float>.Count;
    }

    public static Avx2Lanes Zero
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Vector256<float>.Zero);
    }

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes From(double value) => Broadcast((float)value);

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes Broadcast(float value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes Load(float* source) => new(Vector256.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Avx2Lanes value, float* destination) => value.v.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes operator +(Avx2Lanes a, Avx2Lanes b) => new(a.v + b.v);

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes operator -(Avx2Lanes a, Avx2Lanes b) => new(a.v - b.v);

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes operator *(Avx2Lanes a, Avx2Lanes b) => new(a.v * b.v);

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes operator /(Avx2Lanes a, Avx2Lanes b) => new(a.v / b.v);

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes Sqrt(Avx2Lanes x) => new(Vector256.Sqrt(x.v));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyPositive(Avx2Lanes x) => Vector256.GreaterThanAny(x.v, Vector256<float>.Zero);

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes MultiplyAdd(Avx2Lanes a, Avx2Lanes b, Avx2Lanes c) => new(Vector256.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes Min(Avx2Lanes a, Avx2Lanes b) => new(Vector256.MinNative(a.v, b.v));

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes Max(Avx2Lanes a, Avx2Lanes b) => new(Vector256.MaxNative(a.v, b.v));

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes IfPositive(Avx2Lanes test, Avx2Lanes then, Avx2Lanes otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.GreaterThan(test.v, Vector256<float>.Zero), then.v, otherwise.v));

    [MethodImpl(AggressiveInlining)]
    public static uint AtLeast(Avx2Lanes a, Avx2Lanes b) => Vector256.GreaterThanOrEqual(a.v, b.v).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes Before(float beforeLast, float last) => Broadcast(last);

    [MethodImpl(AggressiveInlining)]
    public static float Largest(Avx2Lanes value) => PortableLanes.Largest(new(Vector128.MaxNative(value.v.GetLower(), value.v.GetUpper())));

    [MethodImpl(AggressiveInlining)]
    public static double Sum(Avx2Lanes value) => Vector256.Sum(Vector256.WidenLower(value.v) + Vector256.WidenUpper(value.v));

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes Log2(Avx2Lanes x)
    {
        var exponent = (x.v.AsInt32() - Vector256.Create(Polynomials.SqrtHalfBits)) >> 23;
        return Polynomials.Log2<Avx2Lanes>(new((x.v.AsInt32() - (exponent << 23)).AsSingle()), new(Vector256.ConvertToSingle(exponent)));
    }

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes Exp2(Avx2Lanes x)
    {
        var rounded = x.v + Vector256.Create(Polynomials.Rounder);
        var fraction = Polynomials.Exp2<Avx2Lanes>(new(x.v - (rounded - Vector256.Create(Polynomials.Rounder))));
        return new((fraction.v.AsInt32() + (rounded.AsInt32() << 23)).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static uint PackTurns(ref Avx2Lanes before, ref uint rose, Avx2Lanes current, float* destination)
    {
        // Shuffles across the halves are slow on some processors, so there is one, and the rest is done on the bits.
        var turned = Avx2.PermuteVar8x32(current.v, Vector256.Create(7, 0, 1, 2, 3, 4, 5, 6));
        var middle = Avx.Blend(turned, before.v, 1);
        uint rises = Vector256.GreaterThanOrEqual(current.v, middle).ExtractMostSignificantBits(),
            turns = (byte)(rises ^ ((rises * 2) + rose));
        (before, rose) = (new(turned), rises >> 7);
        Pack(middle, turns, destination);
        return (uint)BitOperations.PopCount(turns);
    }

    [MethodImpl(AggressiveInlining)]
    public static void Split(Avx2Lanes value, uint bits, float* chosen, float* others)
    {
        Pack(value.v, bits, chosen);
        Pack(value.v, bits ^ 0xFF, others);
    }

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes Firsts(Avx2Lanes low, Avx2Lanes high) => new(Avx.Shuffle(low.v, high.v, 0b10_00_10_00));

    [MethodImpl(AggressiveInlining)]
    public static Avx2Lanes Seconds(Avx2Lanes low, Avx2Lanes high) => new(Avx.Shuffle(low.v, high.v, 0b11_01_11_01));

    [MethodImpl(AggressiveInlining)]
    private static void Pack(Vector256<float> value, uint bits, float* destination) =>
        Avx2.PermuteVar8x32(value, Vector256.Load(PackTables.EightLanes + ((nuint)bits * 8))).Store(destination);
}
