using System.Text.Json;
using System.Text.Json.Nodes;
using JointFatigue.Formats.Tables;

namespace JointFatigue.Formats.Results;

/// <summary>
/// The folder that a command writes to. Files are finished out of sight and then renamed into place, the command's JSON record last.
/// The record lists the files, which is how a later run knows what it may replace.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    // Lists the files while they are being moved, so that a run which is killed just then does not disown them.
    private const string Journal = ".moving";

    private readonly string folder,
        command,
        recordName,
        staging;
    private readonly HashSet<string> earlier;
    private readonly List<string> written = [];
    private readonly FolderLock folderLock;

    /// <summary>Fails now, not after the work, if the folder cannot be written or holds other files under the names planned.</summary>
    public OutputFolder(string folder, string command, string recordName, IEnumerable<string> planned)
    {
        (this.folder, this.command, this.recordName) = (folder, command, recordName);
        (folderLock, staging) = (new(folder), Path.Combine(folder, ".partial-results"));
        try
        {
            earlier =
            [
                .. ListedIn(Path.Combine(folder, recordName), command),
                .. ListedIn(Path.Combine(folder, Journal), command).Except([Journal]),
            ];
            foreach (string name in planned.Append(recordName))
                RequireReplaceable(name);
            RemoveStaging();
        }
        catch
        {
            folderLock.Dispose();
            throw;
        }
    }

    public static string FileName(string table, TableFormat format) => $"{table}.{Spelling.Of(format)}";

    public void Write(IOutputTable table, TableFormat format) => Write(FileName(table.Name, format), stream => table.Write(stream, format));

    public void Write(string name, string text) => Write(name, Utf8(text));

    public void Write(string name, Action<Stream> write)
    {
        RequireReplaceable(name);
        Directory.CreateDirectory(staging);
        WholeFile.Flushed(Path.Combine(staging, name), write);
        written.Add(name);
    }

    public string WriteView(string name, string text) => WriteView(name, Utf8(text));

    /// <summary>
    /// A file to look at, which several commands write under one name. If that is taken, this one gets its command's name in front.
    /// Returns the full path that it will have.
    /// </summary>
    public string WriteView(string name, Action<Stream> write)
    {
        name = IsReplaceable(name) ? name : $"{command}-{name}";
        Write(name, write);
        return Path.GetFullPath(Path.Combine(folder, name));
    }

    /// <summary>Puts the files in place, and removes those of the earlier run that would be mistaken for this run's.</summary>
    public void Commit(JsonObject record)
    {
        record["outputs"] = new JsonArray([.. written.Select(name => (JsonNode)name)]);
        Write(recordName, WholeFile.Json(record));
        var journal = new JsonObject
        {
            ["command"] = $"{record["command"]}",
            ["outputs"] = Records.Array(earlier.Union(written), name => name),
        };
        WholeFile.Write(Path.Combine(folder, Journal), WholeFile.Json(journal));

        // No record at all is better than the earlier one beside some new tables.
        File.Delete(Path.Combine(folder, recordName));
        foreach (string name in earlier.Except(written))
            File.Delete(Path.Combine(folder, name));
        foreach (string name in written)
            File.Move(Path.Combine(staging, name), Path.Combine(folder, name), overwrite: true);
        File.Delete(Path.Combine(folder, Journal));
    }

    public void Dispose()
    {
        RemoveStaging();
        folderLock.Dispose();
    }

    private static Action<Stream> Utf8(string text) => stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text));

    /// <summary>The record and the files that it lists; nothing if this command did not write it.</summary>
    private static HashSet<string> ListedIn(string record, string command)
    {
        try
        {
            return
                File.Exists(record)
                && JsonNode.Parse(File.ReadAllText(record)) is JsonObject root
                && $"{root["command"]}" == command
                && root["outputs"] is JsonArray outputs
                ?
                [
                    Path.GetFileName(record),
                    .. outputs.Select(name => $"{name}").Where(name => name is [not '.', ..] && name == Path.GetFileName(name)),
                ]
                : [];
        }
        catch (Exception exception) when (exception is JsonException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            return [];
        }
    }

    private void RemoveStaging()
    {
        if (Directory.Exists(staging))
            Directory.Delete(staging, recursive: true);
    }

    private bool IsReplaceable(string name) =>
        Path.Combine(folder, name) is var path && !Directory.Exists(path) && (!File.Exists(path) || earlier.Contains(name));

    private void RequireReplaceable(string name)
    {
        if (!IsReplaceable(name))
            throw new BadInputException(
                Path.Combine(folder, name),
                "the results would overwrite this, which is not an earlier result of this command; choose another --out"
            );
    }
}
