using System.Globalization;

namespace IslandDE.Experiments.Tests;

internal static class Locales
{
    /// <summary>The locale or, on a machine that has no locale data, one that writes numbers in its way.</summary>
    public static CultureInfo Like(string name)
    {
        try
        {
            return new CultureInfo(name);
        }
        catch (CultureNotFoundException)
        {
            return new CultureInfo("")
            {
                NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" },
            };
        }
    }
}
