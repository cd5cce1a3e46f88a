using JointFatigue.Numerics;

namespace JointFatigue.Engine.Cpu;

/// <summary>Products on the vector CPU path. Threads share the tiles, and a tile serves the whole batch while it is in cache.</summary>
internal sealed class CpuProductEngine(TiledMatrix matrix, int threads, InstructionSet instructions) : IProductEngine
{
    // Less than this is over before a second thread has started.
    private const long LeastWorkToShare = 1 << 22;

    public float[][] Multiply(IReadOnlyList<Product> products)
    {
        float[][] results = [.. products.Select(product => new float[product.Width * matrix.PaddedRows])];
        long work = matrix.PaddedRows * products.Sum(product => (long)product.Factor.Length);
        Workers.Map([.. Enumerable.Range(0, matrix.Tiles.Length)], work < LeastWorkToShare ? 1 : threads, tile =>
        {
            for (int i = 0; i < results.Length; i++)
            {
                if (instructions == InstructionSet.Avx512)
                    Multiply<Avx512Lanes>(tile, products[i], results[i]);
                else if (instructions == InstructionSet.Avx2)
                    Multiply<Avx2Lanes>(tile, products[i], results[i]);
                else
                    Multiply<PortableLanes>(tile, products[i], results[i]);
            }

            return tile;
        });
        return results;
    }

    [MethodImpl(AggressiveOptimization)]
    private unsafe void Multiply<T>(int tile, Product product, float[] result)
        where T : unmanaged, ILanes<T>
    {
        int rows = matrix.PaddedRows;
        fixed (
            float* values = matrix.Tiles[tile],
                factor = product.Factor,
                output = result
        )
        fixed (int* columns = product.Columns)
        {
            for (int row = 0; row < TiledMatrix.TileRows; row += MatrixKernel<T>.Run)
            {
                var runs = new ChosenColumns(values + row, columns);
                for (int first = 0; first < product.Width; first += Product.Step)
                {
                    float* sums = output + ((long)first * rows) + (tile * TiledMatrix.TileRows) + row;
                    MatrixKernel<T>.Multiply(runs, product.Columns.Length, factor + first, product.Width, sums, rows, continues: false);
                }
            }
        }
    }

    private unsafe struct ChosenColumns(float* values, int* columns) : IRuns
    {
        private int* next = columns;

        [MethodImpl(AggressiveInlining)]
        public float* Next() => values + (*next++ * TiledMatrix.TileRows);
    }
}
