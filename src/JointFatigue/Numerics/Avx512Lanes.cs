using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace JointFatigue.Numerics;

/// <summary>Sixteen lanes, with AVX-512's compress instruction.</summary>
internal readonly unsafe struct Avx512Lanes(Vector512<float> lanes) : ILanes<Avx512Lanes>
{
    private readonly Vector512<float> v = lanes;

    public static int Count
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector512<float>.Count;
    }

    public static Avx512Lanes Zero
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Vector512<float>.Zero);
    }

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes From(double value) => Broadcast((float)value);

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes Broadcast(float value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes Load(float* source) => new(Vector512.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Avx512Lanes value, float* destination) => value.v.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes operator +(Avx512Lanes a, Avx512Lanes b) => new(a.v + b.v);

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes operator -(Avx512Lanes a, Avx512Lanes b) => new(a.v - b.v);

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes operator *(Avx512Lanes a, Avx512Lanes b) => new(a.v * b.v);

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes operator /(Avx512Lanes a, Avx512Lanes b) => new(a.v / b.v);

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes Sqrt(Avx512Lanes x) => new(Vector512.Sqrt(x.v));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyPositive(Avx512Lanes x) => Vector512.GreaterThanAny(x.v, Vector512<float>.Zero);

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes MultiplyAdd(Avx512Lanes a, Avx512Lanes b, Avx512Lanes c) => new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes Min(Avx512Lanes a, Avx512Lanes b) => new(Vector512.MinNative(a.v, b.v));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes Max(Avx512Lanes a, Avx512Lanes b) => new(Vector512.MaxNative(a.v, b.v));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes IfPositive(Avx512Lanes test, Avx512Lanes then, Avx512Lanes otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.GreaterThan(test.v, Vector512<float>.Zero), then.v, otherwise.v));

    [MethodImpl(AggressiveInlining)]
    public static uint AtLeast(Avx512Lanes a, Avx512Lanes b) => (uint)Vector512.GreaterThanOrEqual(a.v, b.v).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes Before(float beforeLast, float last) => new(Vector512.Create(beforeLast).WithElement(15, last));

    [MethodImpl(AggressiveInlining)]
    public static float Largest(Avx512Lanes value) => Avx2Lanes.Largest(new(Vector256.MaxNative(value.v.GetLower(), value.v.GetUpper())));

    [MethodImpl(AggressiveInlining)]
    public static double Sum(Avx512Lanes value) => Vector512.Sum(Vector512.WidenLower(value.v) + Vector512.WidenUpper(value.v));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes Log2(Avx512Lanes x)
    {
        var exponent = (x.v.AsInt32() - Vector512.Create(Polynomials.SqrtHalfBits)) >> 23;
        return Polynomials.Log2<Avx512Lanes>(new((x.v.AsInt32() - (exponent << 23)).AsSingle()), new(Vector512.ConvertToSingle(exponent)));
    }

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes Exp2(Avx512Lanes x)
    {
        var rounded = x.v + Vector512.Create(Polynomials.Rounder);
        var fraction = Polynomials.Exp2<Avx512Lanes>(new(x.v - (rounded - Vector512.Create(Polynomials.Rounder))));
        return new((fraction.v.AsInt32() + (rounded.AsInt32() << 23)).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static uint PackTurns(ref Avx512Lanes before, ref uint rose, Avx512Lanes current, float* destination)
    {
        var middle = Avx512F.AlignRight32(current.v.AsInt32(), before.v.AsInt32(), 15).AsSingle();
        var earlier = Avx512F.AlignRight32(current.v.AsInt32(), before.v.AsInt32(), 14).AsSingle();
        var turns = Vector512.GreaterThanOrEqual(current.v, middle) ^ Vector512.GreaterThanOrEqual(middle, earlier);
        before = current;

        // Compress in a register and then store: compressing straight to memory is microcoded on some processors.
        Avx512F.Compress(middle, turns, middle).Store(destination);
        return (uint)BitOperations.PopCount(turns.ExtractMostSignificantBits());
    }

    [MethodImpl(AggressiveInlining)]
    public static void Split(Avx512Lanes value, uint bits, float* chosen, float* others)
    {
        var laneBits = Vector512.Create(1u, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        var masked = Vector512.Create(bits) & laneBits;
        var x = value.v.AsUInt32();

        // Two comparisons, because the compiler would take a negated mask through a vector register and back.
        Avx512F.Compress(x, Vector512.Equals(masked, laneBits), x).Store((uint*)chosen);
        Avx512F.Compress(x, Vector512.Equals(masked, Vector512<uint>.Zero), x).Store((uint*)others);
    }

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes Firsts(Avx512Lanes low, Avx512Lanes high) => new(Avx512F.Shuffle(low.v, high.v, 0b10_00_10_00));

    [MethodImpl(AggressiveInlining)]
    public static Avx512Lanes Seconds(Avx512Lanes low, Avx512Lanes high) => new(Avx512F.Shuffle(low.v, high.v, 0b11_01_11_01));
}
