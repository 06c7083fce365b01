namespace JointPm.Models.Studies;

/// <summary>Our figures beside a paper's.</summary>
internal sealed record PaperTable(string Title, IReadOnlyList<PaperCase> Cases, string? Note = null);

/// <param name="Remark">Stands in place of figures that do not exist.</param>
internal sealed record PaperCase(string Name, IReadOnlyList<Figure> Figures, string? Remark = null);

/// <param name="Published">Null where the paper prints none.</param>
internal sealed record Figure(string Name, double? Published, double? Computed);

/// <summary>Curves to draw, with the optimum marked.</summary>
internal sealed record Chart(
    string Title,
    string XLabel,
    string YLabel,
    IReadOnlyList<Curve> Curves,
    (double X, double Y)? Best = null
);

/// <param name="Steps">Whether each value holds until the next.</param>
internal sealed record Curve(string Name, double[] X, double[] Y, bool Steps = false)
{
    public static Curve Of(string name, Func<double, double> function, double from, double to, int points = 80)
    {
        var x = MathNet.Numerics.Generate.LinearSpaced(points, from, to);
        return new Curve(name, x, Array.ConvertAll(x, value => function(value)));
    }
}
