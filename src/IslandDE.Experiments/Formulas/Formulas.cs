namespace IslandDE.Experiments;

/// <summary>Where a value lies in the working memory: a column with a place for each point, or one vector for a constant.</summary>
/// <param name="Start">Its first place.</param>
/// <param name="Mask">Applied to a point's number: all ones for a column, and 0 for a constant.</param>
internal readonly record struct Slot(int Start, int Mask)
{
    [MethodImpl(AggressiveInlining)]
    public int Of(int point) => Start + (point & Mask);
}

internal readonly record struct Step(Operation Operation, Slot X, Slot Y, int Result);

/// <summary>
/// A problem's formulas, compiled to steps that each run over a column of points. Choosing the step is paid once for the column,
/// and no code is generated, so a formula can do nothing but arithmetic.
/// </summary>
internal sealed class Formulas(
    SearchSpace space, (int Variable, int Start)[] inputs, (double Value, int Start)[] constants, Step[] steps, Slot[] outputs, int memorySize)
{
    /// <summary>The points in a column. Few enough that a formula's columns stay in the first-level cache.</summary>
    public const int ColumnLength = 64;

    public int OutputCount => outputs.Length;

    /// <summary>Computes every formula for up to <see cref="ColumnLength"/> points, and returns the batch's workspace with the results.</summary>
    public Row Run(Batch batch, int first, int count)
    {
        var memory = batch.Workspace(memorySize);
        foreach (var (value, start) in constants)
        {
            memory.Put(start, Lane.All(value));
        }

        Load(batch, first, count, memory);
        foreach (ref readonly var step in steps.AsSpan())
        {
            Apply(step, count, memory);
        }

        return memory;
    }

    /// <summary>Copies one point's results, in the order in which the formulas were given.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Collect(Row memory, int point, Span<double> results)
    {
        for (var k = 0; k < outputs.Length; k++)
        {
            results[k] = memory[outputs[k].Of(point)];
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Load(Batch batch, int first, int count, Row memory)
    {
        for (var i = 0; i < count; i++)
        {
            var point = batch[first + i];
            foreach (var (variable, start) in inputs)
            {
                memory[start + i] = point[variable];
            }
        }

        foreach (var (variable, start) in space.IsPlain ? [] : inputs)
        {
            var axis = space.Axes[variable];
            for (var i = axis.IsPlain() ? count : 0; i < count; i++)
            {
                memory[start + i] = axis.Decode(memory[start + i]);
            }
        }
    }

    /// <summary>The commonest operations have loops of their own, since a call would cost more than they do.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Apply(in Step step, int count, Row memory)
    {
        var (operation, x, y, result) = step;
        if (ReferenceEquals(operation, Operations.Multiply))
        {
            for (var i = 0; i < count; i += Lane.Count)
            {
                memory.Put(result + i, memory.At(x.Of(i)) * memory.At(y.Of(i)));
            }
        }
        else if (ReferenceEquals(operation, Operations.Add))
        {
            for (var i = 0; i < count; i += Lane.Count)
            {
                memory.Put(result + i, memory.At(x.Of(i)) + memory.At(y.Of(i)));
            }
        }
        else
        {
            for (var i = 0; i < count; i += Lane.Count)
            {
                memory.Put(result + i, operation(memory.At(x.Of(i)), memory.At(y.Of(i))));
            }
        }
    }
}
