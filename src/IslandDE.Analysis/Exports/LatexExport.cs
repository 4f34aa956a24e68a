namespace IslandDE.Analysis;

/// <summary>The answer and every table, as a document that compiles as it is. Its tables need only booktabs and longtable.</summary>
internal static class LatexExport
{
    // In characters at the tables' type size. A wider table continues in another, and a longer label wraps.
    private const int PageWidth = 108, LongestLabel = 28, ColumnGap = 2;

    public static void Write(Outcome outcome, TextWriter writer)
    {
        var answer = Answer.Of(outcome);
        writer.Write("""
            \documentclass{article}
            \usepackage[T1]{fontenc}
            \usepackage[utf8]{inputenc}
            \usepackage[margin=2cm]{geometry}
            \usepackage{booktabs,longtable}
            \setlength{\tabcolsep}{4pt}
            \setlength{\LTcapwidth}{\textwidth}
            \begin{document}
            \sloppy
            \section*{Results}

            """.ReplaceLineEndings("\n"));
        writer.Write($"\\textbf{{{LatexText.Escape(answer.Headline)}}}\n");
        foreach (var paragraph in Document.Opening(outcome, answer))
        {
            writer.Write($"\n{LatexText.Escape(paragraph)}\n");
        }

        foreach (var table in Document.TablesOf(outcome))
        {
            foreach (var columns in Parts(table))
            {
                WriteTable(writer, table, columns);
            }
        }

        writer.Write("\n\\end{document}\n");
    }

    /// <summary>Sets of columns that fit the page. Each starts with the column that names the rows.</summary>
    private static IEnumerable<List<int>> Parts(TextTable table)
    {
        var (part, names) = (new List<int> { 0 }, WidthOf(0));
        for (int column = 1, used = names; column < table.Header.Count; column++)
        {
            if (part.Count > 1 && used + WidthOf(column) > PageWidth)
            {
                yield return part;
                (part, used) = ([0], names);
            }

            part.Add(column);
            used += WidthOf(column);
        }

        yield return part;

        int WidthOf(int column) =>
            Math.Min(table.WidthOf(column), LongestLabel) + ColumnGap + (table.Rows.Any(row => row[column].Mark is not null) ? 2 : 0);
    }

    private static void WriteTable(TextWriter writer, TextTable table, List<int> columns)
    {
        var caption = LatexText.Escape(columns[1] == 1 ? $"{table.Title}. {table.Note}" : $"{table.Title}, continued.");
        var header = $"\\toprule\n{string.Join(" & ", columns.Select(column => Label(table.Header[column])))} \\\\\n\\midrule\n";
        writer.Write($"\n{{\\footnotesize\n\\begin{{longtable}}{{l{new string('r', columns.Count - 1)}}}\n\\caption{{{caption}}} \\\\\n");
        writer.Write($"{header}\\endfirsthead\n{header}\\endhead\n\\bottomrule\n\\endfoot\n");
        foreach (var row in table.Rows)
        {
            writer.Write($"{string.Join(" & ", columns.Select(column => column == 0 ? Label(row[0].Text) : Figure(row[column])))} \\\\\n");
        }

        writer.Write("\\end{longtable}}\n");
    }

    private static string Label(string text) =>
        text.Length > LongestLabel ? $"\\parbox[t]{{4cm}}{{\\raggedright {LatexText.Escape(text)}\\strut}}" : LatexText.Escape(text);

    private static string Figure(TextCell cell)
    {
        var text = LatexText.Escape($" {cell.FullText}".Replace(" -", " −")[1..]);
        var mark = cell.Mark switch { Verdict.Win => "$^{+}$", Verdict.Loss => "$^{-}$", Verdict.Tie => @"$^{\approx}$", _ => "" };
        return (cell.IsBest ? $"\\textbf{{{text}}}" : text) + mark;
    }
}
