using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using nietras.SeparatedValues;

namespace RailOps.Formats;

/// <summary>The rows of a CSV or XLSX file under its header, which may lie below a title and be in English or Czech.</summary>
internal static class Sheet
{
    private const int HeaderWithin = 50;

    private static readonly Dictionary<string, string> Headings = new[]
    {
        "train vlak cislovlaku trainnumber trainid", "category druh druhvlaku kategorie", "station stanice dopravna", "arrival prijezd", "departure odjezd",
        "delay zpozdeni", "stop zastaveni druhzastaveni", "mass hmotnost", "locomotive lokomotiva hnacivozidlo",
    }.Select(names => names.Split(' ')).SelectMany(names => names.Select(name => KeyValuePair.Create(name, names[0]))).ToDictionary();

    public static void RegisterCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The rows of the first sheet and separator under which a header has all the columns.</summary>
    public static IEnumerable<Row> Read(ArraySegment<byte> bytes, params string[] required)
    {
        RegisterCodePages();
        IEnumerable<IEnumerable<(int, string[])>> candidates = bytes is [0x50, 0x4B, 3, 4, ..] ? Workbook(bytes) : Separated(Decode(bytes));
        string[] missing = required;
        foreach (IEnumerable<(int Number, string[] Cells)> rows in candidates)
        {
            foreach ((int number, string[] cells) in rows.Take(HeaderWithin))
            {
                string[] names = [.. cells.Select(cell => Names.Key(cell.Split('(', '[')[0])).Select(name => Headings.GetValueOrDefault(name, name))];
                string[] lacking = [.. required.Where(name => !names.Contains(Names.Key(name)))];
                missing = lacking.Length < missing.Length ? lacking : missing;
                if (lacking.Length > 0)
                    continue;
                if (names.Where(Headings.ContainsKey).CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
                    throw new InvalidInputException(Invariant($"row {number}"), $"There are two columns for {twice}. Keep one.");
                Dictionary<string, int> columns = names.Index().DistinctBy(name => name.Item).ToDictionary(name => name.Item, name => name.Index);
                return rows.Where(row => row.Number > number && row.Cells.Any(cell => cell.Length > 0) && !row.Cells.SequenceEqual(cells)).Select(row => row.Cells.Skip(cells.Length).All(cell => cell.Length == 0)
                    ? new Row(row.Number, row.Cells, columns)
                    : throw new InvalidInputException(Invariant($"row {row.Number}"), "It has more cells than the header. Put quotes round a value with a comma."));
            }
        }

        throw new InvalidInputException("header", $"No row near the top has the columns {string.Join(", ", required)}. Missing: {string.Join(", ", missing)}.");
    }

    private static string Decode(ArraySegment<byte> bytes)
    {
        try
        {
            return TextFile.Decode(bytes);
        }
        catch (InvalidInputException)
        {
            return Encoding.GetEncoding(1250).GetString(bytes);
        }
    }

    private static IEnumerable<IEnumerable<(int, string[])>> Separated(string text) => text.AsSpan().Count('"') % 2 == 1
        ? throw new InvalidInputException(Invariant($"row {text.AsSpan(0, text.LastIndexOf('"')).Count('\n') + 1}"), "A quote here or above is never closed.")
        : ",;\t".Select(separator => Separated(text, separator));

    private static IEnumerable<(int, string[])> Separated(string text, char separator)
    {
        using SepReader reader = Sep.New(separator).Reader(options => options with { HasHeader = false, Unescape = true, DisableColCountCheck = true, Trim = SepTrim.Outer }).FromText(text);
        for (int number = 1; reader.MoveNext(); number++)
            yield return (number, CellsOf(reader));
    }

    private static string[] CellsOf(SepReader reader)
    {
        SepReader.Row row = reader.Current;
        string[] cells = new string[row.ColCount];
        for (int column = 0; column < cells.Length; column++)
            cells[column] = row[column].ToString().Trim();
        return cells;
    }

    private static List<List<(int, string[])>> Workbook(ArraySegment<byte> bytes)
    {
        try
        {
            using MemoryStream stream = new(bytes.Array!, bytes.Offset, bytes.Count);
            using (ZipArchive zip = new(stream, ZipArchiveMode.Read, leaveOpen: true))
                ProblemList.RequireCount("unpacked megabytes", (int)Math.Min(zip.Entries.Sum(entry => (double)entry.Length) / (1 << 20), int.MaxValue), 256);
            stream.Position = 0;
            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(stream);
            List<List<(int, string[])>> sheets = [];
            do
            {
                sheets.Add([]);
                while (reader.Read())
                    sheets[^1].Add((sheets[^1].Count + 1, [.. Enumerable.Range(0, Math.Min(reader.FieldCount, 64)).Select(column => TextOf(reader.GetValue(column)))]));
            }
            while (reader.NextResult());
            return sheets;
        }
        catch (Exception broken) when (broken is not InvalidInputException)
        {
            throw new InvalidInputException("", $"This is not a readable XLSX workbook. {broken.Message}");
        }
    }

    /// <summary>A time cell is a date near the start of Excel's calendar.</summary>
    private static string TextOf(object? cell) => cell switch
    {
        DateTime { Year: <= 1900 } time => TextOf(time - new DateTime(1899, 12, 31)),
        TimeSpan { Ticks: >= 0, TotalDays: < 400 } time => new Instant((int)Math.Round(time.TotalSeconds)).ToString(),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture)?.Trim() ?? "",
    };
}
