using System.Text;
using JointPm.Models.Studies;
using JointPm.Twin.Host.Output;
using ScottPlot;

namespace JointPm.Twin.Host.Reports;

internal static class Plot
{
    private const int Width = 900;
    private const int Height = 600;
    private const int LineWidth = 2;
    private const int MarkerSize = 10;

    private static readonly LinePattern[] Patterns =
    [
        LinePattern.Solid,
        LinePattern.Dashed,
        LinePattern.Dotted,
        LinePattern.DenselyDashed,
    ];

    public static void Save(Chart chart, string path)
    {
        // The library cannot write dashes to SVG.
        var isSvg = path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase);
        using var plot = new ScottPlot.Plot();
        foreach (var (i, curve) in chart.Curves.Index())
        {
            var line = plot.Add.ScatterLine(curve.X, curve.Y);
            line.LegendText = curve.Name;
            line.LineWidth = LineWidth;
            line.LinePattern = Patterns[isSvg ? 0 : i % Patterns.Length];
            line.ConnectStyle = curve.Steps ? ConnectStyle.StepHorizontal : ConnectStyle.Straight;
        }

        if (chart.Best is var (x, y))
        {
            plot.Add.Marker(x, y, MarkerShape.FilledCircle, MarkerSize, Colors.Black).LegendText = "the best";
        }

        plot.Title(chart.Title);
        plot.XLabel(chart.XLabel);
        plot.YLabel(chart.YLabel);
        plot.ShowLegend(Edge.Bottom);
        var bytes = isSvg
            ? Encoding.UTF8.GetBytes(plot.GetSvgXml(Width, Height))
            : plot.GetImageBytes(Width, Height, ImageFormat.Png);
        OutputFile.Write(path, bytes);
    }
}
