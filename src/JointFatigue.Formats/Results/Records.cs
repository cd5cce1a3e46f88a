using System.Reflection;
using System.Text.Json.Nodes;
using JointFatigue.Formats.Jobs;

namespace JointFatigue.Formats.Results;

/// <summary>The JSON that says how a result was made.</summary>
internal static class Records
{
    /// <summary>Changes only if a key changes its meaning; keys may be added.</summary>
    public const int FormatVersion = 1;

    public static string Version =>
        typeof(Fatigue).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static JsonObject Start(string command) =>
        new()
        {
            ["format_version"] = FormatVersion,
            ["version"] = Version,
            ["command"] = command,
        };

    public static JsonObject Start(
        string command,
        Device device,
        string hardware,
        IEnumerable<InputFile> inputs,
        IEnumerable<string> warnings
    )
    {
        var record = Start(command, inputs, warnings);
        (record["device"], record["hardware"]) = (Spelling.Of(device), hardware);
        return record;
    }

    public static JsonObject Start(string command, IEnumerable<InputFile> inputs, IEnumerable<string> warnings)
    {
        var record = Start(command);
        record["inputs"] = Array(inputs, Of);
        record["warnings"] = Array(warnings, warning => warning);
        return record;
    }

    /// <summary>What any command on a job records.</summary>
    public static JsonObject OfJob(string command, Job job, Device device, string hardware, IEnumerable<string> warnings)
    {
        var settings = job.File.Settings;
        var record = Start(command, device, hardware, job.Inputs, warnings);
        record["settings"] = new JsonObject
        {
            ["angles"] = settings.Angles,
            ["mean_stress"] = Spelling.Of(settings.MeanStress),
            ["residue"] = Spelling.Of(settings.Residue),
            ["counting"] = Spelling.Of(settings.Counting),
            ["nugget"] = Spelling.Of(settings.Nugget),
            ["survival"] = settings.Survival,
        };
        record["materials"] = new JsonObject(
            job.JointsTable.Materials.Select(entry => KeyValuePair.Create<string, JsonNode?>(entry.Key, MaterialWriter.ToJson(entry.Value)))
        );
        record["events"] = Array(job.Events, e => new JsonObject
        {
            ["name"] = e.Name,
            ["steps"] = e.Loads.Steps,
            ["repeats"] = e.Repeats,
        });
        record["joints"] = job.Joints.Count;
        return record;
    }

    public static JsonObject OfRun(Job job, AssessmentOptions options, Assessment assessment, IEnumerable<string> warnings)
    {
        var record = OfJob("run", job, assessment.Device, assessment.Hardware, warnings);
        var settings = record["settings"]!;
        (settings["screen"], settings["all_angles"], settings["threads"]) = (options.Screen, options.AllAngles, options.Threads);
        record["screened"] = assessment.Joints.Count(joint => joint.Screened);
        record["stress_samples"] = assessment.StressSamples;
        return record;
    }

    /// <summary>JSON has no infinity or NaN, so those become null.</summary>
    public static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> node) => new([.. items.Select(node)]);

    private static JsonObject Of(InputFile input) =>
        new()
        {
            ["role"] = input.Role,
            ["path"] = input.Path,
            ["bytes"] = input.Bytes,
            ["sha256"] = input.Sha256,
        };
}
