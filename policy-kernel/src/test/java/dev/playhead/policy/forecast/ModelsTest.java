package dev.playhead.policy.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each of the models, against a calculation by hand. */
class ModelsTest {
  private static final long SECOND = Micros.PER_SECOND;

  private final List<Long> disappointments = new ArrayList<>();
  private final Viewers viewers = new Viewers((title, position) -> disappointments.add(position));
  private long now;

  static void assertNear(double actual, double expected) {
    assertThat(actual).isCloseTo(expected, withinPercentage(1));
  }

  private static Pace pace(float seconds) {
    Pace pace = new Pace();
    pace.observe(seconds);
    return pace;
  }

  /** The stream asks for these positions of title 1, six seconds apart. */
  private Viewer play(int stream, long rendition, long from, long until) {
    Viewer viewer = null;
    for (long position = from; position < until; position++) {
      now += 6 * SECOND;
      viewer = viewers.request(now, stream, 1, rendition, position);
    }
    return viewer;
  }

  @Test
  void binsAreHalfAnOctaveWide() {
    assertThat(LongStream.of(0, 1, 2, 3, 4, 5, 6, 7, 10, 11, Long.MAX_VALUE).mapToInt(Bins::of))
        .containsExactly(0, 2, 3, 4, 4, 5, 5, 6, 6, 7, 35);
    assertThat(List.of(Bins.lowest(6), Bins.width(6), Bins.middle(6)))
        .containsExactly(7.0, 4.0, 8.5);
  }

  @Test
  void halvingAValueCostsSixteenGrades() {
    assertThat(Stream.of(1e9f, 256f, 128f, 1f, 0f).map(Grades::of))
        .containsExactly(0, 0, 16, 128, Grades.WORST);
  }

  @Test
  void holdingStopsAfterTheStreamThatGivesTheBestRatio() {
    NextHit next = new NextHit();
    next.start(0, 0);
    next.add(0.1f, 10);
    assertNear(next.ratio(false), 0.1 / 10);
    next.add(0.5f, 20);
    assertNear(next.ratio(false), 0.55 / (10 + 0.9 * 10));
    next.add(1, 1000);
    assertNear(next.ratio(false), 0.55 / 19);
    assertThat(next.isOpen()).isFalse();
  }

  @Test
  void aNewcomerHasToArriveAndThenToApproach() {
    NextHit next = new NextHit();
    next.start(0.01f, 50);
    assertNear(next.ratio(false), 1.0 / (100 + 50));
    assertNear(next.ratio(true), 1.0 / 100);
  }

  @Test
  void aPauseCountsAsThreeStepsInThePace() {
    Pace pace = pace(6);
    pace.observe(600);
    assertNear(pace.seconds(), (6 + 18) / 2.0);
    Pace other = new Pace();
    other.assume(pace);
    other.assume(pace(1));
    assertNear(other.steps(24 * SECOND), 2);
    other.observe(3);
    assertNear(other.seconds(), (12 + 12 + 3) / 3.0);
  }

  @Test
  void anOverdueStreamHasProbablyLeft() {
    Silences silences = new Silences();
    for (int i = 0; i < 1000; i++) {
      IntStream.range(0, 7).forEach(unused -> silences.resume(Silences.bin(1), 1));
      silences.resume(Silences.bin(2), 1);
      silences.end(Silences.bin(10));
      silences.end(Silences.bin(10));
    }
    silences.update();
    assertNear(silences.awake(0), 0.8);
    assertNear(silences.awake(Silences.bin(2)), 1 / 3.0);
    assertThat(silences.awake(Silences.bin(5))).isLessThan(0.001f);
    // That bin is one step wide. On average 2.5 of its 3 streams are waited for, and one comes.
    assertNear(silences.delay(Silences.bin(2)), 2.5);
  }

  @Test
  void aConstantHazardOfLeavingGivesAnExponentialReach() {
    ViewerMovement movement = new ViewerMovement();
    for (int bin = 0; bin < Bins.COUNT; bin++) {
      for (int i = 0; i < 20_000; i++) {
        movement.step(ViewerMovement.ONWARD, bin);
        movement.time(bin, 0.5f);
        if (i % 100 == 0) {
          movement.end(ViewerMovement.ONWARD, bin);
        }
      }
    }
    movement.update();
    // The bin of 47 to 62 blocks, at half a step each.
    assertNear(movement.reach(0, Bins.of(50)), Math.exp(-0.545));
    assertNear(movement.waitPerBlock(0, Bins.of(50)), 0.5 * (1 - Math.exp(-0.545)) / 0.545);
  }

  @Test
  void aJumpBackServesOnlyTheBlocksThatItCovers() {
    ViewerMovement movement = new ViewerMovement();
    for (int i = 0; i < 1_000_000; i++) {
      movement.step(ViewerMovement.RETURNED, 6);
      if (i % 1000 == 0) {
        movement.jump(ViewerMovement.RETURNED, 6, -9, false);
      }
    }
    Stream.of(true, true, true, false).forEach(again -> movement.loopEnded(1, again));
    assertNear(movement.repeatChance(1), 3.2 / 5);
    movement.update();
    assertNear(movement.returnRate(ViewerMovement.RETURNED, 6), 0.001);
    // It lands 8.5 blocks back, so 6.5 before this one.
    assertThat(movement.returnDensity(0.1f, Bins.of(2)))
        .isCloseTo(0.1f / (1 + 0.1f * 6.5f), withinPercentage(2));
    assertThat(movement.returnDensity(0.1f, Bins.of(20))).isZero();
  }

  @Test
  void aTitleIsLiveIfNewcomersJoinWhereTheClockHasGot() {
    LiveEdge channel = new LiveEdge();
    LiveEdge film = new LiveEdge();
    for (int minute = 0; minute <= 4; minute++) {
      channel.join(60L * minute * SECOND, minute == 1 ? 0 : 500 + 10 * minute, pace(6));
      film.join(30L * minute * SECOND, 0, pace(6));
    }
    // One who started from the beginning spoils two of the four comparisons.
    assertNear(channel.live(), 0.5);
    assertThat(film.live()).isZero();
    assertNear(channel.reach(264 * SECOND, 545, pace(6)), 1);
    assertNear(channel.reach(264 * SECOND, 540, pace(6)), 0.5);
    assertNear(channel.reach(264 * SECOND, 536, pace(6)), 1 / 17.0);
  }

  @Test
  void newcomersToAChannelComeOnlyToItsEdge() {
    Viewer early = play(0, 0, 1000, 1020);
    Page old = early.page;
    int spot = early.spot();
    Viewer latest = early;
    for (int stream = 1; stream < 6; stream++) {
      latest = play(stream, 0, 1000 + 20 * stream, 1020 + 20 * stream);
    }
    assertThat(viewers.arrivals.rate(now, old, spot))
        .isLessThan(1e-4f * viewers.arrivals.rate(now, latest.page, latest.spot()));
  }

  @Test
  void newcomersFollowTheSharesOfTitlePositionAndRendition() {
    History history = new History();
    ArrivalRates rates = new ArrivalRates(history);
    history.title(1, 10);
    Title title = history.title(1, 11);
    Title other = history.title(2, 12);
    Page page = history.page(title, 0);
    // A session in every hundred requests. Half are the title's; of those, a third play position 0,
    // a fifth of them in the second rendition.
    for (int session = 0; session < 60_000; session++) {
      IntStream.range(0, 100).forEach(unused -> rates.countRequest());
      rates.arrive(session % 2 == 0 ? title : other);
      if (session % 6 == 0) {
        Viewer viewer = new Viewer(page, 0);
        viewer.rendition = session % 30 == 0 ? 1 : 0;
        viewer.run = 20;
        viewer.age = session % 24 == 0 ? 0 : 20;
        rates.play(viewer, 1);
      }
    }
    rates.update();
    assertThat((double) rates.rate(0, page, Page.spot(1, 0)))
        .isCloseTo(1.15 * 0.01 / 2 / 3 / 5, withinPercentage(2));
    assertNear(rates.suddenShare(), 0.25);
    assertThat(ArrivalRates.approach(page, 0)).isEqualTo(15);
  }

  @Test
  void aTitleThatHasFadedLosesItsShareToOneThatHasRisen() {
    History history = new History();
    ArrivalRates rates = new ArrivalRates(history);
    List<Page> pages =
        LongStream.range(0, 12).mapToObj(key -> history.page(history.title(key, 0), 0)).toList();
    for (int session = 0; session < 11 * 400 + 100; session++) {
      Page page = pages.get(session / 400);
      rates.arrive(page.title);
      rates.play(new Viewer(page, 0), 1);
    }
    assertThat(rates.rate(0, pages.get(11), 0)).isGreaterThan(3 * rates.rate(0, pages.get(10), 0));
  }

  @Test
  void theChoiceOfRenditionIsLearnedForEachDistance() {
    Viewer viewer = null;
    for (int position = 0; position < 5000; position++) {
      viewer = play(0, position % 2, position, position + 1);
    }
    // It alternates, and has just asked for the second.
    assertThat(viewers.choice.chance(viewer, 0, 1)).isGreaterThan(0.97f);
    assertThat(viewers.choice.chance(viewer, 1, 1)).isLessThan(0.03f);
    assertThat(viewers.choice.chance(viewer, 0, 2)).isLessThan(0.03f);
    assertThat(viewers.choice.chance(viewer, 1, 16)).isGreaterThan(0.97f);
  }

  @Test
  void aViewerIsInALoopUntilItPlaysOn() {
    play(0, 0, 0, 30);
    play(0, 0, 20, 30);
    Viewer viewer = play(0, 0, 20, 31);
    assertThat(List.of((long) viewer.loop.repeats, viewer.loop.start, viewer.loop.end))
        .containsExactly(2L, 20L, 29L);
    assertThat(List.of(viewer.returns, viewer.title.returns)).containsExactly(1f, 1f);
    assertThat(List.of(viewer.age, viewer.run, viewer.kind))
        .containsExactly(10, 30, ViewerMovement.RETURNED);
    // The second round says nothing about newcomers.
    assertNear(viewer.page.plays[Page.offset(25)], 2);
    assertNear(viewer.title.pace.seconds(), 6);
    assertThat(play(0, 0, 31, 33).loop.repeats).isZero();
    assertThat(play(0, 0, 500, 501).run).isZero();
  }

  @Test
  void blocksAheadAreRenewedWhenAStreamJumpsEndsOrFallsSilent() {
    play(0, 0, 0, 200);
    play(0, 0, 300, 310);
    viewers.end(0);
    assertThat(disappointments).containsExactly(199L, 309L);
    for (int stream = 1; stream < 30; stream++) {
      play(stream, 0, 0, 20);
      now += 600 * SECOND;
      // Only a request tells the time.
      play(0, 0, 0, 1);
      viewers.end(stream);
      viewers.end(0);
    }
    play(1, 0, 70, 75);
    disappointments.clear();
    play(2, 0, 0, 20);
    viewers.end(1);
    assertThat(disappointments).containsExactly(74L, 74L);
  }

  @Test
  void historyForgetsTheOldestTitlesButNotThoseInUse() {
    History history = new History();
    Title cached = history.title(-1, 0);
    history.put(history.page(cached, 0), 0, 7);
    Title watched = history.title(-2, 0);
    history.join(watched);
    history.page(watched, 0);
    for (int key = 0; key < 2 * History.LEAST_PAGES; key++) {
      history.page(history.title(key, key), 0);
    }
    assertThat(history.titles()).hasSize(History.LEAST_PAGES + 2);
    assertThat(List.of(history.title(-1, 0), history.title(-2, 0)))
        .containsExactly(cached, watched);
    history.leave(watched);
    assertThat(history.titles()).hasSize(History.LEAST_PAGES + 1);
  }

  @Test
  void renditionsBeyondTheMostStandAlone() {
    History history = new History();
    assertThat(
            IntStream.range(0, Title.MOST_RENDITIONS + 3)
                .mapToObj(name -> history.title(1, name))
                .distinct())
        .hasSize(4);
  }

  @Test
  void theLineupStaysInOrderAndWithinItsLimit() {
    Page page = new Page(new Title(0), 0);
    Lineup lineup = page.title.lineup;
    List<Viewer> all = Stream.generate(() -> new Viewer(page, 5)).limit(Lineup.MOST + 1).toList();
    all.forEach(lineup::move);
    assertThat(lineup.size()).isEqualTo(Lineup.MOST);
    all.subList(3, all.size()).forEach(lineup::remove);
    all.get(2).position = 9;
    lineup.move(all.get(2));
    assertThat(IntStream.range(0, lineup.size()).mapToObj(lineup::at))
        .containsExactly(all.get(1), all.get(0), all.get(2));
    assertThat(LongStream.of(5, 6, 9, 10).mapToInt(lineup::before)).containsExactly(0, 2, 2, 3);
  }

  @Test
  void historyForgetsAPageThatHasEmptiedAndTheNamesOfForgottenTitles() {
    History history = new History();
    Title first = history.title(-1, 7);
    Page page = history.page(first, 0);
    history.put(page, 0, 0);
    history.clear(page, 0);
    Title second = history.title(-2, 7);
    Page asked = history.page(second, 0);
    RenditionShare.Name name = first.renditions[0].name;
    IntStream.range(2, History.LEAST_PAGES).forEach(key -> history.page(history.title(key, 0), 0));
    history.page(second, 0);
    history.page(history.title(0, 0), 0);

    assertThat(List.of(page.forgotten, asked.forgotten, history.cachedBlocks() > 0))
        .containsExactly(true, false, false);
    Title third = history.title(-3, 7);
    history.page(third, 0);
    assertThat(third.renditions[0].name).isSameAs(name);

    IntStream.range(0, History.LEAST_PAGES).forEach(key -> history.page(history.title(key, 0), 16));
    assertThat(history.title(-4, 7).renditions[0].name).isNotSameAs(name);
  }

  @Test
  void beforeAnyEvidenceEachLongerSilenceEndsHalfAsOften() {
    // From the bin after one step on, 1/2 + 1/4 + ... come back, and 0.01 do not.
    assertThat((double) new Silences().awake(Silences.bin(1) + 1))
        .isCloseTo(1 / 1.01, withinPercentage(0.01));
    assertNear(new Silences().awake(Silences.bin(1) + 8), (1 / 128.0) / (1 / 128.0 + 0.01));
  }

  @Test
  void aLoopHasASlackOfABlockAndAnEighth() {
    Loop loop = new Loop();
    assertThat(List.of(loop.isRepeatedBy(1, 0), loop.isLeftAt(9))).containsOnly(false);
    loop.enter(116, 100);

    assertThat(List.of(loop.isRepeatedBy(119, 97), loop.isLeftAt(120))).containsOnly(true);
    assertThat(List.of(loop.isRepeatedBy(120, 100), loop.isRepeatedBy(116, 96), loop.isLeftAt(119)))
        .containsOnly(false);
  }

  @Test
  void theEdgeMayBeOffByFourBlocksAndAQuarterOfTheWay() {
    assertThat(
            LongStream.of(130, 131, 159, 160)
                .mapToObj(
                    position -> {
                      LiveEdge edge = new LiveEdge();
                      edge.join(0, 103, pace(1));
                      edge.join(42 * SECOND, position, pace(1));
                      return edge.live();
                    }))
        .containsExactly(0f, 1f, 1f, 0f);
  }
}
