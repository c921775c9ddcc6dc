namespace RailOps.Formats;

/// <summary>The kinds of timetable that can be imported.</summary>
public enum SourceFormat
{
    /// <summary>CZPTT messages in a folder, a zip or gzip files.</summary>
    Czptt,

    /// <summary>A GTFS feed in a folder or zip.</summary>
    Gtfs,

    /// <summary>A railML 2 timetable.</summary>
    RailMl,

    /// <summary>A CSV or XLSX table with a row for each call.</summary>
    Table,
}
