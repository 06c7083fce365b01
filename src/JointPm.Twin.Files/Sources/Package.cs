using System.IO.Compression;
using System.Xml;

namespace JointPm.Twin.Files.Sources;

/// <summary>What one part of a package refers to.</summary>
/// <param name="Kind">The last word of its type, which Strict and Transitional files share.</param>
internal sealed record Link(string Id, string Kind, string Target);

/// <summary>A workbook's zip file, and the links between its parts.</summary>
internal sealed class Package : IDisposable
{
    private readonly ZipArchive _zip;
    private readonly Dictionary<string, ZipArchiveEntry> _parts = new(StringComparer.OrdinalIgnoreCase);

    public Package(string path)
    {
        _zip = ZipFile.OpenRead(path);
        foreach (var entry in _zip.Entries)
        {
            _parts.TryAdd(entry.FullName.Replace('\\', '/').TrimStart('/'), entry);
        }
    }

    public bool Has(string part) => _parts.ContainsKey(part);

    public Stream Open(string part) =>
        _parts.GetValueOrDefault(part)?.Open() ?? throw new InvalidDataException($"its part {part} is missing");

    /// <summary>It takes no DTD, and so fetches nothing and expands nothing.</summary>
    public XmlReader OpenXml(string part) =>
        XmlReader.Create(
            Open(part),
            new()
            {
                CloseInput = true,
                IgnoreComments = true,
                CheckCharacters = false,
            }
        );

    /// <param name="part">Empty for the package itself.</param>
    public List<Link> LinksOf(string part)
    {
        var folder = part[..(part.LastIndexOf('/') + 1)];
        var list = $"{folder}_rels/{part[folder.Length..]}.rels";
        if (!Has(list))
        {
            return [];
        }

        using var xml = OpenXml(list);
        return
        [
            .. from name in xml.Elements()
            where name == "Relationship" && xml.Attribute("TargetMode") != "External"
            select new Link(xml.Attribute("Id")!, xml.Attribute("Type")!.Split('/')[^1], Resolve(folder, xml)),
        ];
    }

    public void Dispose() => _zip.Dispose();

    private static string Resolve(string folder, XmlReader link)
    {
        var target = new Uri(new Uri($"part://book/{folder}"), link.Attribute("Target")!.Replace('\\', '/'));
        return Uri.UnescapeDataString(target.AbsolutePath).TrimStart('/');
    }
}
