package dev.playhead.log;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.trace.BadLine;
import dev.playhead.trace.HttpRequest;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HttpRequestsTest {
  @Test
  void aLineThatFailsHalfWayLeavesNothingInTheNext() {
    HttpRequests requests =
        new HttpRequests(ReadOptions.DETECT, new Times(ReadOptions.DETECT, text -> {}), text -> {});
    Map<HttpField, String> line =
        Map.of(HttpField.TIME, "1700000000", HttpField.URL, "/film/seg7.ts");
    HttpRequests.Fields broken =
        HttpRequests.Fields.ofTexts(
            field -> {
              if (field == HttpField.AGENT) {
                throw new BadLine("the agent cannot be decoded");
              }
              return line.get(field);
            });

    assertThat(requests.parse(broken)).isInstanceOf(BadLine.class);

    assertThat(((HttpRequest) requests.parse(HttpRequests.Fields.ofTexts(line::get))).url())
        .isEqualTo("/film/seg7.ts");
  }
}
