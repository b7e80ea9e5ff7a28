package dev.playhead.policy.stock;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.playhead.api.InputException;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.trace.Micros;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cases worked by hand from the servers' documentation. */
class ServersTest {
  private static final long MIB = 1 << 20;

  /**
   * Each request is a letter for an object of 1 MiB, and its second. The answers are Hit, First,
   * eXpired, Not admitted and Evicted.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          nginx                          | 9 | a0 a590 a1180 a1800      | FHHX
          nginx:min-uses=2               | 9 | a0 a1 a2 a700 a701 a702  | FNHXNH
          nginx                          | 2 | a0 b1 c2 a3 a11 b12      | FFFHHE
          nginx:latency=1s               | 9 | a0 a0 a1                 | FNH
          nginx:latency=1s:lock=true     | 9 | a0 a0 a1                 | FHH
          varnish                        | 9 | a0 a119 a125 a250 a381   | FHHHX
          varnish                        | 3 | a0 b0 a1 c1 a1           | FFHFE
          varnish                        | 3 | a0 b0 a2 c2 a2           | FFHFH
          trafficserver                  | 3 | a0 b1 a2 c3 b4 a5        | FFHFHE
          squid:max-object=1MiB          | 9 | a0 a1                    | FN
          squid                          | 3 | a0 b1 a2 c3 a5 b6        | FFHFHE
          """)
  void answersAsDocumented(String policy, int mebibytes, String requests, String expected) {
    PolicySpec settings = PolicySpec.parse(policy);
    Server server =
        Servers.of(settings.type())
            .orElseThrow()
            .factory()
            .create(new long[] {MIB, MIB, MIB}, mebibytes * MIB, 1, settings);
    Map<MissCause, String> letters =
        Map.of(
            MissCause.FIRST,
            "F",
            MissCause.EXPIRED,
            "X",
            MissCause.NOT_ADMITTED,
            "N",
            MissCause.EVICTED,
            "E");
    assertThat(
            Arrays.stream(requests.split(" ", -1))
                .map(
                    request ->
                        server.request(
                                    Micros.of(Double.parseDouble(request.substring(1))),
                                    request.charAt(0) - 'a')
                                .misses
                            ? letters.get(server.cause())
                            : "H")
                .collect(joining()))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "nginx:inactive=600s:keys-zone=10485760, nginx",
    "nginx:inactive=168h:slice=1024KiB, nginx:inactive=7d:slice=1MiB",
    "varnish:ttl=1500ms:grace=0, varnish:ttl=1.5s:grace=0s",
    "squid:replacement=GDSF, squid:replacement=gdsf",
    "lru:admit=all, lru",
    "abm:admit=second-hit:ttl=120m, abm:ttl=2h:admit=second-hit"
  })
  void settingsHaveOneText(String typed, String text) {
    assertThat(PolicySpec.parse(typed)).hasToString(text).isEqualTo(PolicySpec.parse(text));
  }

  @ParameterizedTest
  @CsvSource({
    "nginx:inactive=soon, a duration from 1s",
    "nginx:slice=1m, a size from 0B",
    "nginx:admit=second-hit, min-uses",
    "lru:ttl=0s, a duration from 0.001s",
    "lru:admit=never, all or second-hit"
  })
  void otherValuesAreRefusedWithTheValidOnes(String typed, String hint) {
    assertThatThrownBy(() -> PolicySpec.parse(typed))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(hint);
  }
}
