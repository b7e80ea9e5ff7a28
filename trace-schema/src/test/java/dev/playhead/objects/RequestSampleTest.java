package dev.playhead.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.Purpose;
import dev.playhead.trace.RequestForm;
import dev.playhead.trace.Stems;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RequestSampleTest {
  @Test
  void itIsBoundedAndTheSameInAnyOrderAndParts() {
    Random random = new Random(1);
    List<HttpRequest> requests =
        IntStream.range(0, 100_000)
            .mapToObj(
                i ->
                    new HttpRequest(
                        new RequestForm(
                            Purpose.MEDIA,
                            "c" + random.nextInt(1 + random.nextInt(500)),
                            null,
                            null,
                            null,
                            null,
                            false,
                            null,
                            "",
                            "/a/" + random.nextLong() + ".ts",
                            200,
                            null,
                            null,
                            null,
                            null,
                            false,
                            0,
                            0,
                            0,
                            null,
                            null,
                            "csv",
                            0),
                        i,
                        0,
                        Stems.NO_NUMBER,
                        1 + random.nextInt(20_000),
                        0,
                        null,
                        i))
            .collect(Collectors.toCollection(ArrayList::new));
    RequestSample whole = new RequestSample();
    requests.forEach(whole);
    Collections.shuffle(requests, random);
    RequestSample merged = new RequestSample();
    for (int from = 0; from < requests.size(); from += 25_000) {
      RequestSample part = new RequestSample();
      requests.subList(from, from + 25_000).forEach(part);
      part.requests().forEach(merged);
    }
    assertThat(whole.requests().size()).isBetween(16_000, 19_000);
    assertThat(merged.requests().equals(whole.requests())).isTrue();
  }
}
