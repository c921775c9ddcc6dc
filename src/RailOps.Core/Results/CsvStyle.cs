namespace RailOps;

/// <summary>The spreadsheet settings that a CSV file is written for.</summary>
public enum CsvStyle
{
    /// <summary>Commas between cells, and decimal points.</summary>
    English,

    /// <summary>Semicolons between cells, and decimal commas.</summary>
    Czech,
}
