namespace Topology.Cli.Fixing;

/// <summary>
/// Saves all files or none. Each is first locked and checked, so that most failures come before any write. It is then written in
/// place, which keeps its permissions and links, and restored if a later write fails.
/// </summary>
internal static class FileTransaction
{
    /// <exception cref="InputException">A file could not be saved. The message names it.</exception>
    public static void Save(IReadOnlyList<EditedFile> files)
    {
        var streams = new List<FileStream>();
        var started = 0;
        try
        {
            foreach (var file in files)
            {
                streams.Add(Lock(file));
            }

            foreach (var (stream, file) in streams.Zip(files))
            {
                started++;
                Overwrite(stream, file.NewBytes);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            foreach (var (stream, file) in streams.Zip(files).Take(started))
            {
                Overwrite(stream, file.OldBytes);
            }

            throw new InputException(e.Message);
        }
        finally
        {
            streams.ForEach(stream => stream.Dispose());
        }
    }

    private static FileStream Lock(EditedFile file)
    {
        // Root could write it all the same, but somebody marked it on purpose.
        var isReadOnly = OperatingSystem.IsWindows()
            ? new FileInfo(file.Path).IsReadOnly
            : (File.GetUnixFileMode(file.Path) & (UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite)) == 0;
        if (isReadOnly)
        {
            throw new InputException($"{Paths.Display(file.Path)} is read-only");
        }

        var stream = new FileStream(file.Path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        using var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        if (!bytes.ToArray().AsSpan().SequenceEqual(file.OldBytes))
        {
            stream.Dispose();
            throw new InputException($"{Paths.Display(file.Path)} was edited during the run");
        }

        return stream;
    }

    private static void Overwrite(FileStream stream, byte[] bytes)
    {
        stream.Position = 0;
        stream.Write(bytes);
        stream.SetLength(bytes.Length);
        stream.Flush(flushToDisk: true);
    }
}
