package dev.playhead.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.playhead.api.InputException;
import org.junit.jupiter.api.Test;

class UserPatternTest {
  @Test
  void whatWouldBacktrackWithoutEndOrOverflowTheStackGetsItsAnswer() {
    assertThat(new UserPattern("--x", "^(.*a){20}(?<rest>b)$").isIn("a".repeat(60) + "!"))
        .isFalse();
    assertThat(new UserPattern("--x", "^(?<all>(a|b)+)$").find("ab".repeat(100_000)).group("all"))
        .hasSize(200_000);
  }

  @Test
  void lookAroundsWorkAndAreRefusedOnlyWhenTheyCostTooMuch() {
    UserPattern pattern = new UserPattern("--x", "^(.*a){8}(?=b)");
    assertThat(pattern.isIn("a".repeat(8) + "b")).isTrue();
    assertThatThrownBy(() -> pattern.isIn("a".repeat(60)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("--x", "backtracks");
  }
}
