using System.Text;

namespace JointPm.Tests;

/// <summary>A temporary folder that hands out new names, and is deleted afterwards.</summary>
public class Scratch : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("jointpm-test-");
    private int _names;

    public string NewPath(string ending) =>
        Path.Combine(_folder.FullName, $"f{Interlocked.Increment(ref _names)}{ending}");

    public string Save(string text, string ending = ".csv", Encoding encoding = null)
    {
        var path = NewPath(ending);
        File.WriteAllText(path, text, encoding ?? new UTF8Encoding(false));
        return path;
    }

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }
}
