package dev.playhead.workspace.traces;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExecutorCacheTest {
  private final ExecutorCache<String> cache = new ExecutorCache<>(String::length, 4);
  private final List<String> made = new ArrayList<>();

  private void get(String... keys) throws IOException {
    for (String key : keys) {
      assertThat(
              cache.get(
                  key,
                  () -> {
                    made.add(key);
                    return key;
                  }))
          .isEqualTo(key);
    }
  }

  @Test
  void theLeastRecentlyUsedGoesWhenAllWeighTooMuch() throws IOException {
    get("aa", "bb", "aa", "cc", "aa", "bb");
    assertThat(made).containsExactly("aa", "bb", "cc", "bb");
  }

  @Test
  void aValueThatIsTooHeavyStaysAlone() throws IOException {
    get("a", "heavy", "heavy", "a");
    assertThat(made).containsExactly("a", "heavy", "a");
  }

  @Test
  void afterAFailureTheNextTaskTries() throws IOException {
    assertThatThrownBy(
            () ->
                cache.get(
                    "a",
                    () -> {
                      throw new IOException("no disk");
                    }))
        .hasMessage("no disk");
    get("a", "a");
    assertThat(made).containsExactly("a");
  }
}
