namespace IslandDE;

/// <summary>
/// One DE algorithm. Its constructor declares settings and state through a <see cref="VariantSetup"/>, and
/// <see cref="Evolve"/> makes a generation. Anything that must last from one generation to the next has to be declared:
/// an island may be saved between any two, and go on in another process.
/// </summary>
public abstract class Variant
{
    /// <summary>The island's random numbers; the only ones a variant may use. Not available in the constructor.</summary>
    protected internal RandomSource Random { get; internal set; } = null!;

    /// <summary>Proposes trials, evaluates them and chooses the survivors.</summary>
    public abstract void Evolve(Generation generation);
}

/// <summary>Names a <see cref="Variant"/> for experiment files and for <c>list</c>.</summary>
/// <param name="name">The name that users type.</param>
/// <param name="summary">What it does, in a line.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class VariantAttribute(string name, string summary) : Attribute
{
    /// <summary>The name that users type.</summary>
    public string Name { get; } = name;

    /// <summary>What it does, in a line.</summary>
    public string Summary { get; } = summary;

    /// <summary>Raise this whenever the variant's arithmetic changes, so that stored results are not taken for its own.</summary>
    public int Revision { get; set; } = 1;
}
