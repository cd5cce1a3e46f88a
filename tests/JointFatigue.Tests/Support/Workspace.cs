using System.Globalization;
using System.Text.Json.Nodes;
using DuckDB.NET.Data;
using JointFatigue.Cli;

namespace JointFatigue.Tests.Support;

internal sealed record Outcome(int Status, string Output, string Errors)
{
    public Outcome Succeeds()
    {
        Assert.True(Status == 0, $"status {Status}: {Errors}\n{Output[^Math.Min(Output.Length, 2000)..]}");
        return this;
    }

    /// <summary>Bad input: status 2, and a single error that holds each of these.</summary>
    public void IsRefused(params string[] parts)
    {
        Assert.True(Status == 2, $"status {Status}: {Errors}");
        string error = Assert.Single(Errors.Split('\n'), line => line.StartsWith("error:", StringComparison.Ordinal));
        Assert.All(parts, part => Assert.Contains(part, error, StringComparison.Ordinal));
    }
}

/// <summary>A temporary folder in which a test acts as a user does. DuckDB is its independent writer and reader of tables.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("jointfatigue-test-");

    public string Out => this["out"];

    public string this[string name] => Path.Combine(folder.FullName, name);

    /// <summary>Two lap joints under one load of 0 to 1000 N, with a spare channel.</summary>
    public static Workspace WithSmallJob()
    {
        var workspace = new Workspace();
        workspace.Write("joints.csv", "joint,diameter,t1,t2\nA,5,1,1\nB,6,1.5,1.5\n");
        workspace.Write(
            "forces.csv",
            """
            joint,sheet,case,fx,fy,fz,mx,my
            A,1,pull,1,0,0,0,0.5
            A,2,pull,-1,0,0,0,0.5
            B,1,pull,1,0,0,0,0.75
            B,2,pull,-1,0,0,0,0.75

            """
        );
        workspace.Write("loads.csv", "time,pull,spare\n0,0,7\n0.5,1000,7\n1,0,7\n");
        workspace.Write(
            "job.toml",
            "joints = \"joints.csv\"\nforces = \"forces.csv\"\n\n[[events]]\nname = \"road\"\nloads = \"loads.csv\"\nrepeats = 100\n"
        );
        return workspace;
    }

    public static Outcome Command(params string[] arguments)
    {
        using StringWriter output = new(),
            errors = new();
        int status = Program.Run(arguments, new Terminal(output, errors, interactive: false, CancellationToken.None));
        return new(status, output.ToString(), errors.ToString());
    }

    /// <summary>The channels of a file, by name.</summary>
    public static Dictionary<string, JsonNode> Inspect(string path) =>
        JsonNode.Parse(Command("inspect", path, "--json").Succeeds().Output)!["channels"]!
            .AsArray()
            .ToDictionary(channel => (string)channel!["name"]!, channel => channel!);

    public static List<Dictionary<string, object?>> Query(string sql)
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        List<Dictionary<string, object?>> rows = [];
        while (reader.Read())
            rows.Add(
                Enumerable.Range(0, reader.FieldCount).ToDictionary(reader.GetName, i => reader.IsDBNull(i) ? null : reader.GetValue(i))
            );
        return rows;
    }

    public static double[] Numbers(string file, string column) =>
        [
            .. Query($"SELECT \"{column}\"::DOUBLE AS x FROM '{file}'")
                .Select(row => Convert.ToDouble(row["x"] ?? double.NaN, CultureInfo.InvariantCulture)),
        ];

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Append(string name, string text) => File.AppendAllText(this[name], text);

    public void Replace(string name, string old, string replacement)
    {
        string text = File.ReadAllText(this[name]);
        Assert.Contains(old, text, StringComparison.Ordinal);
        Write(name, text.Replace(old, replacement, StringComparison.Ordinal));
    }

    public void WriteParquet(string name, string select, string options = "") =>
        Query($"COPY ({select}) TO '{this[name]}' (FORMAT parquet{options})");

    public Outcome Run(params string[] options) => Command(["run", this["job.toml"], "--out", Out, "--device", "cpu", .. options]);

    public List<Dictionary<string, object?>> Result(string file) => Query($"SELECT * FROM '{Path.Combine(Out, file)}'");

    public double[] Result(string file, string column) => Numbers(Path.Combine(Out, file), column);

    public JsonNode Json(string file) => JsonNode.Parse(File.ReadAllText(Path.Combine(Out, file)))!;

    /// <summary>Runs the job, and returns its joints' damage, worst first.</summary>
    public double[] Damages(params string[] options)
    {
        Run(options).Succeeds();
        return Result("joints.parquet", "damage");
    }

    public void Dispose() => folder.Delete(recursive: true);
}
