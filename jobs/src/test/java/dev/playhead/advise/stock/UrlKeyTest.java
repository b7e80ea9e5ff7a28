package dev.playhead.advise.stock;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.media.SharedNames;
import dev.playhead.media.UrlLayout;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.workspace.Manifest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UrlKeyTest {
  private static final String TOKENS =
      "100% of the requests carry tokens, which the simulated cache leaves out of its key. Without"
          + " (--cache-key)";

  private static UrlKey key(String pattern, String example, String... findings) {
    UrlLayout layout =
        new UrlLayout(
            pattern,
            UrlLayout.Naming.LEARNED,
            new UrlLayout.Numbering(1, 0, 6, false, true),
            new UrlLayout.Viewers(List.of(), false, false, false),
            example,
            1,
            true);
    return UrlKey.of(
        new Manifest.LearnedUrls(List.of(layout), "", List.of(findings), SharedNames.NONE));
  }

  private static String configuration(String server, UrlKey key) {
    return Dialect.of(server)
        .write(new Prescription(PolicySpec.parse(server), 1 << 30, Map.of(), key, ""))
        .stream()
        .map(Snippet::text)
        .collect(joining("\n"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
          ^[^/?]*/(?<video>[^/?]+)/(?<segment>\\d+)$ $proxy_host$uri
          ^(?<video>[^/?]*/[^/?]+)/(?<segment>\\d+)$ $host$uri
          ^[^/?]*/(?<video>[^/?]+)/(?<token>[^/?]+)/(?<segment>\\d+)$ $proxy_host$video_path
          ^[^/?]*/(?<segment>\\d+)\\?k=(?<token>[^&]*)&v=(?<video>[^&]*)$ '$proxy_host$uri $arg_v'
          """)
  void theKeyKeepsWhatSelectsContent(String pattern, String expected) {
    assertThat(configuration("nginx", key(pattern, "/a/1.ts", TOKENS)))
        .contains("proxy_cache_key \"" + expected + "\";", "check the tokens");
  }

  @Test
  void aKeyWithoutTokensOrWithOneInAFilesNameIsLeftAlone() {
    assertThat(
            configuration(
                "nginx", key("^[^/?]*/(?<video>[^/?]+)$", "/a.mp4", "100% are like /a.mp4")))
        .doesNotContain("key ", "token");
    assertThat(
            configuration(
                "nginx",
                key(
                    "^[^/?]*/(?<video>[^/?]+)/(?<segment>\\d+)-(?<token>[^/?]+)$",
                    "/a/1-x",
                    TOKENS)))
        .doesNotContain("proxy_cache_key")
        .contains("no simple rule");
  }

  @ParameterizedTest
  @ValueSource(strings = {"nginx", "varnish", "trafficserver", "squid"})
  void noTextOfALogGetsIn(String server) {
    String hostile = "\";\nEVIL{}";
    for (String pattern :
        List.of(
            "^[^/?]*/(?<video>" + hostile + ")$", "^[^/?]*/a\\?" + hostile + "=(?<video>[^&]*)$")) {
      assertThat(configuration(server, key(pattern, "/a/1.ts" + hostile, TOKENS + hostile, TOKENS)))
          .doesNotContain("EVIL");
    }
  }
}
