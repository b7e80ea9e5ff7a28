package dev.playhead.policy.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.online.Access;
import dev.playhead.online.OnlineCache;
import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Which blocks are valued anew, and when. */
class RankingTest {
  private static final BlockValues.Signals POPULARITY =
      new BlockValues.Signals(false, false, true, false);

  /** Each renewal asks for its block's worth. */
  private final List<Integer> renewed = new ArrayList<>();

  private Ranking ranking = ranking(POPULARITY);

  private Ranking ranking(BlockValues.Signals signals) {
    return new Ranking(
        4096,
        signals,
        block -> {
          renewed.add(block);
          return 1;
        });
  }

  private Viewer ask(int stream, long position) {
    return ranking.viewers().request(0, stream, 1, 0, position);
  }

  /** Each block lies at the position of its number. */
  private Viewer cache(IntStream blocks) {
    Viewer viewer = null;
    for (int block : blocks.toArray()) {
      viewer = ask(0, block);
      ranking.add(viewer, block, ranking.gradeOfRequested(viewer, block));
    }
    return viewer;
  }

  private List<Integer> maintain() {
    renewed.clear();
    ranking.maintain();
    return List.copyOf(renewed);
  }

  @Test
  void theHandRenewsAPageAtATimeAndOneBlockForEachRequest() {
    cache(IntStream.range(13, 17));

    assertThat(IntStream.range(0, 5).mapToObj(unused -> maintain()))
        .containsExactly(
            List.of(15, 14, 13), List.of(), List.of(), List.of(16), List.of(15, 14, 13));
  }

  @Test
  void eightPagesAheadOfStreamsThatHaveLeftAreRenewedOnce() {
    cache(IntStream.iterate(144, block -> block >= 0, block -> block - 16));
    for (int stream = 1; stream <= 2; stream++) {
      ask(stream, 20);
      ranking.viewers().end(stream);
    }

    // The last is the hand's.
    assertThat(maintain()).containsExactly(16, 32, 48, 64, 80, 96, 112, 128, 144);
  }

  @Test
  void neighboursShareAValueAsFarAsNoStreamIsNear() {
    Page page = cache(IntStream.range(16, 32)).page;
    IntStream.range(0, 16).forEach(offset -> page.plays[offset] = (float) Math.pow(1.5, offset));
    int[] renewed = IntStream.range(16, 32).map(ranking::renew).toArray();
    assertThat(renewed).doesNotHaveDuplicates();

    LongStream.rangeClosed(32, 36).forEach(position -> ask(0, position));
    maintain();
    assertShared(2, 2, 2, 5, 5, 5, 8, 8, 8, 10, 10, 12, 12, 13, 14, 15);

    ranking.viewers().end(0);
    IntStream.range(0, 16).forEach(unused -> maintain());
    assertShared(3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15);
  }

  /** The blocks from 16 on have the true grades of those at these offsets. */
  private void assertShared(int... offsets) {
    int[] found = IntStream.range(16, 32).map(ranking::grade).toArray();
    assertThat(found)
        .containsExactly(IntStream.of(offsets).map(offset -> ranking.renew(16 + offset)).toArray());
  }

  @Test
  void theLeewayIsAQuarterOfTheWayToTheNearestStream() {
    Title title = ask(0, 40).title;
    ask(1, 140);
    BlockValues values = new BlockValues(ranking.viewers(), POPULARITY);

    assertThat(
            LongStream.of(60, 128)
                .map(
                    position -> {
                      values.value(
                          ranking.viewers().history.page(title, position), Page.spot(0, position));
                      return values.leeway();
                    }))
        .containsExactly(5L, 3L);
  }

  @Test
  void aLargerCacheValuesALongPlayLessOften() {
    assertThat(cache(IntStream.range(0, 1000)).stepsValued).isOne();
    cache(IntStream.range(1000, 2048));
    for (int steps : new int[] {8, 40}) {
      LongStream.range(0, steps).forEach(position -> ask(1, position));
      Viewer viewer = ask(1, steps);
      ranking.gradeOfRequested(viewer, steps);
      assertThat(viewer.stepsValued).isEqualTo(steps == 8 ? 2 : 3);
    }

    Viewer viewer = ask(1, 41);
    viewer.value = 256;
    assertThat(ranking.gradeOfRequested(viewer, 41)).isZero();
    assertThat(ranking.gradeOfRequested(ask(1, 42), 42)).isZero();
    assertThat(ranking.gradeOfRequested(ask(1, 43), 43)).isPositive();
  }

  @Test
  void blocksThatRestOnALoopAreRenewedInTurnTwoForEachRequest() {
    ranking = ranking(new BlockValues.Signals(false, true, false, false));
    cache(IntStream.range(0, 10));
    LongStream.rangeClosed(0, 2).forEach(position -> ask(0, position));
    // The hand finds that 2, 1 and 0 are fading, and the first two have their turn at once.
    assertThat(maintain()).hasSize(12);

    assertThat(List.of(maintain(), maintain())).containsExactly(List.of(0, 2), List.of(1, 0));
  }

  @Test
  void inALargeCacheARenewalThatChangesLittleMakesTheNextWait() {
    cache(IntStream.range(0, 2048));
    maintain();
    Viewer viewer = null;
    for (int block = 2048; block < 2054; block++) {
      viewer = ask(0, block);
      viewer.fading = true;
      ranking.add(viewer, block, 0);
    }
    // The last is watched because of a hit. The first two are far from their values.
    ranking.remove(2053);
    viewer.fading = false;
    ranking.add(viewer, 2053, 0);
    viewer.fading = true;
    viewer.stepsValued = 1;
    ranking.hit(viewer, 2053);
    IntStream.range(2050, 2054).forEach(ranking::renew);

    assertThat(IntStream.range(0, 6).mapToObj(unused -> maintain()))
        .containsExactly(
            List.of(2048, 2049),
            List.of(2050),
            List.of(2051),
            List.of(),
            List.of(2052),
            List.of(2053));
  }

  @Test
  void ofTwoObjectsAtOnePlaceTheOneRequestedEarlierIsWorthless() {
    Viewer viewer = cache(IntStream.of(0));
    ranking.add(viewer, 1, 0);
    assertThat(List.of(ranking.grade(0), ranking.renew(0))).containsOnly(Grades.WORST);

    ranking.hit(viewer, 0);
    assertThat(ranking.worstBlock()).isOne();
    assertThat(ranking.renew(0)).isEqualTo(ranking.grade(0)).isLessThan(Grades.WORST);
    assertThat(ranking.viewers().history.cachedBlocks()).isOne();
  }

  /** The last block is of no use, and a stream has just come up behind all the others. */
  @Test
  void upToEightWouldBeVictimsAreValuedAnew() {
    assertThat(IntStream.rangeClosed(1, 10).mapToObj(wait -> victims(8, wait)))
        .containsOnly(List.of("x0"));
    // Whether the hand has come by in time depends on the wait.
    assertThat(IntStream.rangeClosed(1, 10).mapToObj(wait -> victims(9, wait)))
        .containsOnly(List.of("x0"), List.of("v28"));
  }

  private static List<String> victims(int useful, int wait) {
    OnlineCache cache = new OnlineCache("forecast:loops=false:popularity=false", useful + 1, 100);
    IntStream.range(20, 20 + useful)
        .forEach(position -> cache.request(access(0, "first", "v", position)));
    cache.request(access(600, "second", "x", 0));
    // These are worth as little as the cached blocks, so they are declined.
    IntStream.range(0, wait)
        .forEach(
            position ->
                assertThat(cache.request(access(1200, "third", "w", position)).store()).isFalse());
    cache.request(access(1200, "behind", "v", 19));
    cache.request(access(1200, "follower", "u", 0));
    return cache.request(access(1200, "leader", "u", 5)).evicted();
  }

  private static Access access(int seconds, String client, String title, int position) {
    return Access.of(title + position, 1, Micros.of(seconds))
        .from(client)
        .video(title, "r", position);
  }
}
