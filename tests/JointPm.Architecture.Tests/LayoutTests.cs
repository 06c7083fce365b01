using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JointPm.Architecture.Tests;

/// <summary>The rules of CONTRIBUTING.md that no formatter or analyzer keeps.</summary>
public class LayoutTests
{
    private const int Columns = 120;

    private static readonly List<SyntaxTree> Files = [.. ((string[])["src", "tests", "examples"]).SelectMany(Parse)];

    [Fact]
    public void No_line_is_wider_than_120_columns()
    {
        var wide =
            from file in Files
            from line in file.GetText().Lines
            where line.Span.Length > Columns
            select $"{file.FilePath}:{line.LineNumber + 1}";

        Assert.Empty(wide);
    }

    [Fact]
    public void No_conditional_is_nested_in_another()
    {
        Assert.Empty(Files.SelectMany(NestedConditionals));
        Assert.Single(NestedConditionals(CSharpSyntaxTree.ParseText("var x = a ? 1 : 2 * (b ? 2 : 3);")));
    }

    [Fact]
    public void The_product_asks_a_time_provider_for_the_time()
    {
        Assert.Empty(
            Files.Where(file => file.FilePath.StartsWith("src", StringComparison.Ordinal)).SelectMany(ClockReadings)
        );
        Assert.Single(ClockReadings(CSharpSyntaxTree.ParseText("var now = DateTimeOffset.UtcNow;")));
    }

    [Fact]
    public void A_namespace_is_named_after_its_folder()
    {
        var declared = (
            from file in Files
            where file.FilePath.StartsWith("src", StringComparison.Ordinal)
            from space in file.GetRoot().ChildNodes().OfType<BaseNamespaceDeclarationSyntax>()
            let folder = Path.GetDirectoryName(Path.GetRelativePath("src", file.FilePath))
            select (file.FilePath, Fits: space.Name.ToString() == folder.Replace(Path.DirectorySeparatorChar, '.'))
        ).ToList();

        Assert.NotEmpty(declared);
        Assert.DoesNotContain(declared, file => !file.Fits);
    }

    /// <summary>A lambda's body is read on its own, so a conditional there is not nested in one outside it.</summary>
    private static IEnumerable<string> NestedConditionals(SyntaxTree file) =>
        from node in file.GetRoot().DescendantNodes().OfType<ConditionalExpressionSyntax>()
        let around = node.Ancestors()
            .TakeWhile(parent => parent is not (AnonymousFunctionExpressionSyntax or StatementSyntax))
        where around.OfType<ConditionalExpressionSyntax>().Any()
        select Place(node);

    private static IEnumerable<string> ClockReadings(SyntaxTree file) =>
        from node in file.GetRoot().DescendantNodes().OfType<MemberAccessExpressionSyntax>()
        where node.Expression.ToString() is "DateTime" or "DateTimeOffset"
        where node.Name.ToString() is "Now" or "UtcNow" or "Today"
        select Place(node);

    private static string Place(SyntaxNode node) =>
        $"{node.SyntaxTree.FilePath}:{node.GetLocation().GetLineSpan().StartLinePosition.Line + 1}";

    private static IEnumerable<SyntaxTree> Parse(string folder) =>
        from path in Directory.EnumerateFiles(
            Path.Combine(Repository.Root, folder),
            "*.cs",
            SearchOption.AllDirectories
        )
        let relative = Path.GetRelativePath(Repository.Root, path)
        where !relative.Split(Path.DirectorySeparatorChar).Intersect(["bin", "obj"]).Any()
        select CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: relative);
}
