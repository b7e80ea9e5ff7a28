package dev.playhead.advise.stock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.objects.KeyRule;
import dev.playhead.objects.TokenFolder;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeyRewriteTest {
  private static final KeyRule RULE =
      new KeyRule(
          List.of("key-id", "token"),
          List.of(
              new TokenFolder(List.of("s"), 1, 4, true, true),
              new TokenFolder(List.of("", "x"), 1, 4, false, false)),
          List.of());

  private static String rewritten(String target) {
    String key = target;
    for (KeyRewrite step : KeyRewrite.of(RULE)) {
      key = key.replaceFirst("^" + step.regex(), step.replacement());
    }
    return key;
  }

  @ParameterizedTest
  @CsvSource({
    "/a.ts?token=1, /a.ts",
    "/a.ts?v=2&token=1&key-id=3&w=4, /a.ts?v=2&w=4",
    "/a.ts?mytoken=1, /a.ts?mytoken=1",
    "/a.ts?token=1;v=2, /a.ts?token=1;v=2",
    "/a.ts?token=1&token=2, /a.ts?token=1",
    "/a&token=1/b.ts, /a&token=1/b.ts",
    "/s/12ab/a.ts?v=/x, /s/_/a.ts?v=/x",
    "/s/film/a.ts, /s/film/a.ts",
    "/s/12ab/720p/a.ts, /s/12ab/720p/a.ts"
  })
  void onlyTheProvedTokensLeave(String target, String key) {
    assertThat(rewritten(target)).isEqualTo(key);
  }

  @Test
  void theServersKeyIsThePredictedOne() {
    List<String> pieces =
        List.of(
            "/s",
            "/x/12ab/",
            "/12ab",
            "/a.ts",
            "/",
            "?",
            "&",
            "&",
            ";",
            "token=",
            "key-id=",
            "v=",
            "1",
            "x");
    Random random = new Random(1);
    UnaryOperator<String> predicted = RULE::key;
    for (int trial = 0; trial < 20_000; trial++) {
      StringBuilder target =
          new StringBuilder(
              random.nextBoolean() ? "/s/12ab/a.ts?" : random.nextBoolean() ? "/s" : "/");
      random
          .ints(random.nextInt(9), 0, pieces.size())
          .mapToObj(pieces::get)
          .forEach(target::append);
      assertThat(rewritten(target.toString()))
          .as("%s", target)
          .isEqualTo(predicted.apply(target.toString()));
    }
  }
}
