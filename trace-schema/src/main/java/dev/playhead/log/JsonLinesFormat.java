package dev.playhead.log;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * JSON objects, one on each line or in an array. A nested field is named by its path: {@code
 * req.url}.
 */
final class JsonLinesFormat implements LogFormat {
  @Override
  public String name() {
    return "jsonl";
  }

  @Override
  public boolean recognizes(LogFile file, ReadOptions options) throws IOException {
    return RowParser.fieldsAmong(List.copyOf(paths(file).keySet()), new Mapping(options.mapping()))
            >= 2
        || file.sample().stream()
                .filter(line -> line.startsWith("{\"") && line.endsWith("}"))
                .count()
            > file.sample().size() / 2;
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, Consumer<String> assumptions)
      throws IOException {
    Map<String, JsonPointer> paths = paths(file);
    // An optional field may first appear after the sample.
    Stream.concat(
            options.mapping().values().stream(),
            Stream.of("position", "from", "rate", "length", "bitrate", "title", "server"))
        .filter(
            name ->
                paths.keySet().stream()
                    .noneMatch(known -> Mapping.normal(known).equals(Mapping.normal(name))))
        .filter(
            name ->
                options.mapping().containsValue(name)
                    || !RowParser.holds(List.copyOf(paths.keySet()), name))
        .forEach(name -> paths.put(name, JsonPointer.compile("/" + name.replace('.', '/'))));
    List<JsonPointer> pointers = List.copyOf(paths.values());
    Function<JsonNode, RowParser.Cells> cells =
        object -> place -> Json.text(object.at(pointers.get(place)));
    RowParser rows =
        new RowParser(
            List.copyOf(paths.keySet()),
            options,
            assumptions,
            () -> Json.objects(file.allLines()).map(cells));
    return JsonArrayReader.orLines(
        file, line -> rows.parse(cells.apply(Json.object(line))), assumptions);
  }

  private static Map<String, JsonPointer> paths(LogFile file) throws IOException {
    Map<String, JsonPointer> paths = new LinkedHashMap<>();
    Json.objects(JsonArrayReader.sample(file).stream())
        .forEach(object -> collect(object, "", JsonPointer.empty(), paths));
    return paths;
  }

  private static void collect(
      JsonNode object, String prefix, JsonPointer pointer, Map<String, JsonPointer> paths) {
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      if (field.getValue().isObject()) {
        collect(
            field.getValue(),
            prefix + field.getKey() + ".",
            pointer.appendProperty(field.getKey()),
            paths);
      } else if (paths.size() < 1000) {
        paths.putIfAbsent(prefix + field.getKey(), pointer.appendProperty(field.getKey()));
      }
    }
  }
}
