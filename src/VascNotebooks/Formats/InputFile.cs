namespace VascNotebooks.Formats;

/// <summary>Opens users' files, and turns what goes wrong with them into clear messages.</summary>
internal static class InputFile
{
    private const int HeadBytes = 4096;

    /// <summary>Another program, such as a spreadsheet or a recorder, may have the file open.</summary>
    public static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <summary>The first bytes of a file that must exist and hold something.</summary>
    public static byte[] Head(string path)
    {
        if (Directory.Exists(path))
            throw new InputException($"'{path}' is a folder. Name a file in it.");
        if (!File.Exists(path))
        {
            throw new InputException(
                $"There is no file '{path}'. Check the path; a relative one starts from '{Environment.CurrentDirectory}'.");
        }

        using FileStream stream = Open(path);
        if (!stream.CanSeek)
            throw new InputException($"'{path}' is a pipe or a device. Save the data as a file first.");
        var head = new byte[HeadBytes];
        int length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return length > 0 ? head[..length] : throw new InputException($"'{path}' is empty. Export or copy it again.");
    }

    public static T Read<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"Cannot read '{path}': {error.Message} Check that you may read it and that no program has locked it.", error);
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"'{path}' is damaged and cannot be unpacked. Copy or download it again.", error);
        }
        catch (OutOfMemoryException error)
        {
            throw new InputException($"'{path}' does not fit in memory. Split it into parts, or close other programs.", error);
        }
    }

    /// <summary>Calls a library that may fail in any way on a damaged file.</summary>
    public static T Decode<T>(string path, string format, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException($"'{path}' cannot be read as {format}: {error.Message.TrimEnd('.')}. Copy or export it again.", error);
        }
    }

    /// <summary>The file's name without its extension, and without a <c>.gz</c> after that.</summary>
    public static string Stem(string path)
    {
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        if (Directory.Exists(path))
            return name;
        return Path.GetFileNameWithoutExtension(HasExtension(name, ".gz") ? name[..^3] : name);
    }

    public static bool HasExtension(string path, params ReadOnlySpan<string> extensions)
    {
        foreach (string extension in extensions)
        {
            if (path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }

    /// <summary>The folder that holds this file or folder.</summary>
    public static string FolderOf(string path) => Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))) ?? path;
}
