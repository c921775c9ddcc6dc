namespace RailOps;

/// <summary>A result that has a picture. Notebooks show it by themselves.</summary>
public interface IDrawable
{
    /// <summary>The picture as an SVG document, which may also stand inside HTML.</summary>
    /// <exception cref="InvalidInputException">There is nothing to draw, or too much.</exception>
    string ToSvg();
}
