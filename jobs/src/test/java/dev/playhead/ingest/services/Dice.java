package dev.playhead.ingest.services;

import dev.playhead.trace.Digests;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded choices, and made-up words and ids. */
final class Dice {
  private final Random random;

  Dice(long seed) {
    random = new Random(Digests.mix(seed));
  }

  boolean chance(double share) {
    return random.nextDouble() < share;
  }

  /** Both ends are possible. */
  int between(int lowest, int highest) {
    return lowest + random.nextInt(highest - lowest + 1);
  }

  double uniform(double lowest, double highest) {
    return random.nextDouble(lowest, highest);
  }

  @SafeVarargs
  final <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  String letters(String alphabet, int length) {
    return random
        .ints(length, 0, alphabet.length())
        .mapToObj(at -> alphabet.substring(at, at + 1))
        .collect(Collectors.joining());
  }

  String word() {
    return IntStream.range(0, between(2, 4))
        .mapToObj(unused -> letters("bdfgklmnprstvz", 1) + letters("aeiou", 1))
        .collect(Collectors.joining());
  }

  /** Makes ids of one style. */
  Supplier<String> ids() {
    String hex = "0123456789abcdef";
    int length = between(16, 36);
    return this.<Supplier<String>>pick(
        () -> letters(hex, length),
        () -> letters("ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz0123456789", length),
        () ->
            Stream.of(8, 4, 4, 4, 12)
                .map(count -> letters(hex, count))
                .collect(Collectors.joining("-")));
  }

  /** Makes names of titles in one style. */
  Supplier<String> names() {
    String stem = word();
    int[] next = {between(1, 900)};
    return this.<Supplier<String>>pick(
        () -> word() + word(),
        () -> word() + "-" + word() + (chance(0.5) ? "-" + word() : ""),
        () -> stem + next[0]++,
        () -> Integer.toString(10_000 + 37 * next[0]++),
        ids());
  }
}
