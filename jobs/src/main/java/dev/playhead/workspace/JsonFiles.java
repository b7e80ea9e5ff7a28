package dev.playhead.workspace;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Optional;

/** Records as JSON files. Unknown fields are passed over, so that a later release may add some. */
public final class JsonFiles {
  static final ObjectMapper MAPPER =
      new ObjectMapper()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS);

  private JsonFiles() {}

  static <T> T read(Location file, Class<T> type) throws IOException {
    return MAPPER.readValue(file.read(), type);
  }

  public static void write(Location file, Object value) throws IOException {
    file.write(pretty(value));
  }

  static byte[] pretty(Object value) throws IOException {
    return MAPPER.writerWithDefaultPrettyPrinter().writeValueAsBytes(value);
  }

  /** Empty if the file is missing, or if a crash has cut it short. */
  public static <T> Optional<T> find(Location file, Class<T> type) throws IOException {
    try {
      return Optional.of(read(file, type));
    } catch (FileNotFoundException | JsonProcessingException e) {
      return Optional.empty();
    }
  }
}
