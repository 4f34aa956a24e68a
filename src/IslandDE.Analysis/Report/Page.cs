namespace IslandDE.Analysis;

/// <summary>Writes the report's HTML. Every method but <see cref="Raw"/> takes plain text, and escapes it.</summary>
internal sealed class Page(TextWriter writer, GeneratedFolder figures)
{
    public const string FigureFolder = "figures";

    private const int RowsPerHeader = 20;

    public void Raw(string html) => writer.Write(html + "\n");

    public void Element(string tag, string text, string attributes = "") =>
        Raw($"<{$"{tag} {attributes}".TrimEnd()}>{Markup.Escape(text)}</{tag}>");

    public void Note(string text) => Element("p", text, "class=\"note\"");

    public void List(IEnumerable<string> items, string style)
    {
        if (string.Concat(items.Select(item => $"<li>{Markup.Escape(item)}</li>")) is { Length: > 0 } markup)
        {
            Raw($"<ul class=\"{style}\">{markup}</ul>");
        }
    }

    public void Table(TextTable table, bool isWide = false)
    {
        Note(table.Note);
        var header = string.Concat(table.Header.Select(name => $"<th>{Markup.Escape(name)}</th>"));
        Raw($"<div class=\"table{(isWide ? " wide" : "")}\" tabindex=\"0\"><table><thead><tr>{header}</tr></thead><tbody>");
        for (var i = 0; i < table.Rows.Count; i++)
        {
            var again = i > 0 && i % RowsPerHeader == 0 ? $"<tr class=\"again\">{header}</tr>" : "";
            Raw($"{again}<tr><th>{Markup.Escape(table.Rows[i][0].Text)}</th>{string.Concat(table.Rows[i].Skip(1).Select(Cell))}</tr>");
        }

        Raw("</tbody></table></div>");
    }

    /// <summary>Sets a figure in the page, and saves it as a file.</summary>
    public void Figure(string kind, string subject, string svg, string caption)
    {
        var name = figures.FreeName(subject.Length == 0 ? kind : $"{kind}-{GeneratedFolder.SafeName(subject)}", ".svg");
        figures.Write(name, file => file.Write(svg));
        Raw($"<figure>{svg}<figcaption>{Markup.Escape(caption)} <a href=\"{FigureFolder}/{name}\">SVG</a></figcaption></figure>");
    }

    public void SideBySide(Action addFigures)
    {
        Raw("<div class=\"figures\">");
        addFigures();
        Raw("</div>");
    }

    private static string Cell(TextCell cell)
    {
        var aside = cell.Aside.Length == 0 ? "" : $" <span>{Markup.Escape(cell.Aside)}</span>";
        var mark = cell.Mark is null ? "" : $"<i>{cell.Sign}</i>";
        return $"<td{(cell.IsBest ? " class=\"best\"" : "")}>{Markup.Escape(cell.Text)}{aside}{mark}</td>";
    }
}
