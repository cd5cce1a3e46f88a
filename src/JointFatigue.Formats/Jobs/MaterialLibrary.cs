using JointFatigue.Methods;
using JointFatigue.Model;

namespace JointFatigue.Formats.Jobs;

/// <summary>The built-in materials and those that a job defines, by name in any letter case.</summary>
internal sealed class MaterialLibrary
{
    private readonly Dictionary<string, Material> materials = new(MaterialFile.BuiltIn, StringComparer.OrdinalIgnoreCase);

    /// <summary>The material files that were read.</summary>
    public List<string> Files { get; } = [];

    public IEnumerable<string> Names => materials.Keys;

    public static MaterialLibrary Read(TomlSection? section, Action<string> warn)
    {
        var library = new MaterialLibrary();
        var defined = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (string name in section?.Keys ?? [])
        {
            if (!defined.Add(name))
                throw section!.Error(name, "another material has this name in a different letter case");
            var entry = section!.Section(name)!.Allowing([.. MaterialFile.Keys, "file"]);

            // A section named after a built-in material changes that material.
            Material? start = MaterialFile.BuiltIn.GetValueOrDefault(name);
            if (entry.Path("file") is { } file)
            {
                if (entry.Raw("base") is not null)
                    throw entry.Error("base", "give either 'base' or 'file', not both");
                start = MaterialFile.Load(file, warn);
                library.Files.Add(file);
            }

            var material = library.materials[name] = MaterialFile.Read(entry, start);
            if (material is { Method: Rupp, Methods: [var unused, ..] } && entry.Raw("method") is null)
                warn(
                    $"{entry.File}: material {Spelling.Quote(name)} has constants for {unused.Name}, but names no method, so Rupp's is used"
                );
        }

        return library;
    }

    public IEnumerable<Material> All => materials.Values;

    public Material? Find(string name) => materials.GetValueOrDefault(name);
}
