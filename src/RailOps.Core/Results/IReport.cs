namespace RailOps;

/// <summary>A result for people and for programs. Notebooks show its table by themselves.</summary>
public interface IReport
{
    /// <summary>The result as a table, which prints as text, CSV or HTML.</summary>
    ResultTable ToTable();

    /// <summary>The result as JSON, as the command line prints it.</summary>
    string ToJson();
}
