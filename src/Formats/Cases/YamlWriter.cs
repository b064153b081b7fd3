using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace TlTransient.Formats;

/// <summary>Writes a case's tree as the examples are written: a line for each top-level key, part and limit.</summary>
internal static class YamlWriter
{
    public static string Write(MapNode root)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var emitter = new Emitter(text, EmitterSettings.Default.WithIndentedSequences().WithNewLine("\n"));
        void Emit(Node node, int blockLevels)
        {
            switch (node)
            {
                case MapNode map:
                    emitter.Emit(
                        new MappingStart(default, default, true, blockLevels > 0 ? MappingStyle.Block : MappingStyle.Flow));
                    foreach ((TextNode key, Node value) in map.Entries)
                    {
                        Emit(key, 0);
                        Emit(value, map == root ? key.Text.ToUpperInvariant() switch { "CIRCUIT" => 2, "LIMITS" => 1, _ => 0 }
                            : blockLevels - 1);
                    }
                    emitter.Emit(new MappingEnd());
                    break;
                case ListNode list:
                    emitter.Emit(
                        new SequenceStart(default, default, true, blockLevels > 0 ? SequenceStyle.Block : SequenceStyle.Flow));
                    foreach (Node item in list.Items)
                        Emit(item, blockLevels - 1);
                    emitter.Emit(new SequenceEnd());
                    break;
                default:
                    emitter.Emit(new Scalar(((TextNode)node).Text));
                    break;
            }
        }
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(root, 1);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();
    }
}
