package dev.playhead.workspace;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.IOException;

/** Records as JSON files. Unknown fields are passed over, so that a later release may add some. */
public final class JsonFiles {
  public static final ObjectMapper MAPPER =
      new ObjectMapper()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS);

  private JsonFiles() {}

  public static <T> T read(Location file, Class<T> type) throws IOException {
    return MAPPER.readValue(file.read(), type);
  }

  public static void write(Location file, Object value) throws IOException {
    file.write(MAPPER.writerWithDefaultPrettyPrinter().writeValueAsBytes(value));
  }
}
