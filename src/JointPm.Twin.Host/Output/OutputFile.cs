using JointPm.Models.Inputs;

namespace JointPm.Twin.Host.Output;

/// <summary>
/// Writes a result beside its place and moves it there whole, so that a failure leaves an older file as it was.
/// </summary>
internal static class OutputFile
{
    public static void Check(string? path, string option)
    {
        if (path is not null && !CanBeFile(path))
        {
            throw new InvalidInputException(
                option,
                $"'{path}' is not a file in a folder that exists; create the folder, or give a file's name"
            );
        }
    }

    /// <summary>For a writer that needs a file's name, and whose file only its owner should read.</summary>
    public static T Replace<T>(string path, Func<string, T> write)
    {
        var draft = DraftOf(path);
        try
        {
            File.Create(draft).Dispose();
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(draft, UnixFileMode.UserRead | UnixFileMode.UserWrite);
            }

            var result = write(draft);
            File.Move(draft, path, overwrite: true);
            return result;
        }
        finally
        {
            File.Delete(draft);
        }
    }

    public static void Write(string path, byte[] bytes) =>
        WriteAsync(path, stream => stream.WriteAsync(bytes).AsTask()).GetAwaiter().GetResult();

    public static async Task WriteAsync(string path, Func<Stream, Task> write)
    {
        // A device, a pipe or a link has to be written to, not replaced. The first two have no length.
        var direct = new FileInfo(path) is { Exists: true } file && (file.Length == 0 || file.LinkTarget is not null);
        var draft = direct ? path : DraftOf(path);
        try
        {
            await using (var stream = new FileStream(draft, FileMode.Create, FileAccess.Write))
            {
                await write(stream);
            }

            if (!direct)
            {
                File.Move(draft, path, overwrite: true);
            }
        }
        catch when (!direct && File.Exists(draft))
        {
            File.Delete(draft);
            throw;
        }
    }

    private static bool CanBeFile(string path) =>
        path.Length > 0 && !Directory.Exists(path) && Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)));

    private static string DraftOf(string path) => $"{path}.{Environment.ProcessId}.part";
}
