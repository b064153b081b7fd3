namespace TlTransient;

/// <summary>A place in a file that a user wrote. Lines and columns count from 1; 0 means unknown.</summary>
public sealed record InputLocation(string File, int Line = 0, int Column = 0)
{
    public override string ToString() => Line == 0 ? File : Column == 0 ? $"{File}:{Line}" : $"{File}:{Line}:{Column}";
}

/// <summary>The input cannot be simulated as it stands. The message gives the cause and the likely mend.</summary>
public sealed class InputException(string message) : Exception(message)
{
    /// <summary>Where the fault is, when the input came from a file.</summary>
    public InputLocation? Location { get; init; }

    /// <summary>The name of the part at fault, if one is.</summary>
    public string? Part { get; init; }

    /// <summary>The case-file key at fault, if one is, such as <c>z0</c>.</summary>
    public string? Key { get; init; }
}
