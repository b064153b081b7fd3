namespace TlTransient.Solver;

/// <summary>
/// A range of one field for the kernel to advance. It carries the field's addresses itself, so that a circuit of many short
/// lines is one list in the cache and not a chase through their objects.
/// </summary>
/// <param name="opensLeft">Whether the range starts earlier by the lean, beside a stretch that has run ahead.</param>
/// <param name="opensRight">Whether it ends later by the lean.</param>
internal readonly unsafe struct CellRange(Field field, int from, int to, bool opensLeft = false, bool opensRight = false)
{
    public readonly Field Field = field;
    public readonly double* Values = field.Values, Other = field.Other, Keep = field.Keep, Gain = field.Gain;


    /// <summary>The length of one row, and of them all.</summary>
    public readonly nint Stride = field.Stride, Rows = (nint)field.Phases * field.Stride;

    private readonly int left = opensLeft ? -1 : 0, right = opensRight ? -1 : 0;

    public nint From(int lean) => from - (lean & left);

    public nint To(int lean) => to + (lean & right);
}
