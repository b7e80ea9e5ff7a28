package dev.playhead.log;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.playhead.trace.BadLine;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses JSON within limits, and reads fields that come as numbers, strings or null. */
final class Json {
  static final int DEEPEST = 100;

  private static final ObjectMapper MAPPER =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(DEEPEST)
                          .maxNumberLength(100)
                          .build())
                  .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                  .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                  .build())
          .enable(
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private Json() {}

  /** The object on the line, after any prefix that a logger put before it. */
  static JsonNode object(String line) {
    int start = line.indexOf('{');
    if (start < 0) {
      throw new BadLine("the line holds no JSON object");
    }
    try {
      return MAPPER.readTree(line.substring(start));
    } catch (StreamConstraintsException e) {
      throw new BadLine(
          "the JSON is nested over " + DEEPEST + " deep, or has a number or name of absurd length");
    } catch (JsonProcessingException | NumberFormatException e) {
      throw new BadLine("the JSON is malformed or cut short");
    }
  }

  /** The objects among the lines. */
  static Stream<JsonNode> objects(Stream<String> lines) {
    return lines
        .filter(line -> line.indexOf('{') >= 0)
        .flatMap(
            line -> {
              try {
                return Stream.of(object(line));
              } catch (BadLine e) {
                return Stream.empty();
              }
            });
  }

  /** The first of the values that is a number, a truth value or text that is not blank. */
  static @Nullable String text(JsonNode... values) {
    for (JsonNode value : values) {
      if (value.isValueNode() && !value.isNull() && !value.asText().isBlank()) {
        boolean moderate = value.isBigDecimal() && Math.abs(value.decimalValue().scale()) < 40;
        return moderate ? value.decimalValue().toPlainString() : value.asText();
      }
    }
    return null;
  }

  static double seconds(String field, JsonNode... values) {
    return Numbers.POINT.seconds(field, text(values));
  }

  /** The text of the first value in an object or array. */
  static @Nullable String first(JsonNode values) {
    return values.isEmpty() ? null : text(values.elements().next());
  }
}
