using System.Text;

namespace RailOps;

/// <summary>Writes a table as CSV that a spreadsheet opens as it was meant.</summary>
internal static class CsvWriter
{
    public static string Write(ResultTable table, CsvStyle style)
    {
        // Without the byte-order mark, Excel reads UTF-8 as the local code page.
        StringBuilder csv = new("\uFEFF");
        foreach (IEnumerable<object?> row in table.Rows.Select(row => row.AsEnumerable()).Prepend(table.Columns))
            csv.AppendJoin(style == CsvStyle.Czech ? ';' : ',', row.Select(cell => Cell(cell, style))).Append("\r\n");
        return csv.ToString();
    }

    private static string Cell(object? cell, CsvStyle style)
    {
        string text = ResultTable.Show(cell);
        if (cell is not string)
            return style == CsvStyle.Czech ? text.Replace('.', ',') : text;

        // A spreadsheet would run these as formulas.
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = "'" + text;
        return text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
