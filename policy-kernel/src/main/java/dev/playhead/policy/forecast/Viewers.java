package dev.playhead.policy.forecast;

import static java.util.Objects.requireNonNull;

import dev.playhead.flat.Chain;
import dev.playhead.trace.Digests;
import java.util.Arrays;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** Follows the live streams, and teaches the models what each request shows. */
final class Viewers {
  /** A jump of more blocks than this takes a viewer to another part of the video. */
  private static final int FAR = 120;

  /** By this age of a play, most players have filled their buffers. */
  private static final int SETTLED = 8;

  /** A title's or a viewer's own rate of jumps back counts once it has about this many. */
  private static final float PRIOR_RETURNS = 3;

  /** A silent stream is reported as its chance of going on falls below each of these. */
  private static final float[] MARKS = {0.6f, 0.1f};

  private static final long LONGEST_UPDATE = 1 << 15;

  /** From this many cached blocks and requests on, the cache {@link #isBusy}. */
  static final int BUSY_BLOCKS = 1 << 12;

  static final int BUSY_REQUESTS = 1 << 19;

  /** A busy cache learns its rates from one request in so many. */
  private static final int REQUESTS_PER_LESSON = 8;

  final History history = new History();
  final ViewerMovement movement = new ViewerMovement();
  final Silences silences = new Silences();
  final RenditionChoice choice = new RenditionChoice();
  final ArrivalRates arrivals = new ArrivalRates(history);

  long nowMicros;

  /** The requests so far. */
  long clock;

  /** About how many streams are playing: the requests that pass while one takes a step. */
  float streams = 1;

  private final Pace usualPace = new Pace();
  private final ObjLongConsumer<Title> disappointed;

  /** By stream, and in the order in which they are checked for silence. */
  private @Nullable Viewer[] byStream = new Viewer[64];

  private final Chain<Viewer> round = new Chain<>();
  private boolean busy;

  /**
   * For how many requests the present one stands in the rates. In a busy cache it is often none.
   */
  private int lesson = 1;

  private long nextUpdate = 64;

  /**
   * {@code disappointed} hears of each position from which a stream will not, or may not, go on.
   */
  Viewers(ObjLongConsumer<Title> disappointed) {
    this.disappointed = disappointed;
  }

  Viewer request(long timeMicros, int stream, long timelineKey, long renditionKey, long position) {
    tick(timeMicros);
    if (stream >= byStream.length) {
      byStream = Arrays.copyOf(byStream, 2 * stream);
    }
    Viewer viewer = byStream[stream];
    Title title =
        viewer != null
                && viewer.title.key == timelineKey
                && (viewer.renditionKey == renditionKey || viewer.title.find(renditionKey) >= 0)
            ? viewer.title
            : history.title(timelineKey, renditionKey);
    int rendition =
        viewer != null && title.equals(viewer.title) && viewer.renditionKey == renditionKey
            ? viewer.rendition
            : title.find(renditionKey);
    boolean plays = true;
    if (viewer == null || !title.equals(viewer.title)) {
      viewer = arrive(stream, title, position);
    } else {
      plays = position != viewer.position || rendition != viewer.rendition;
      viewer.stepsValued =
          position == viewer.position + 1 && rendition == viewer.rendition
              ? viewer.stepsValued - 1
              : 0;
      goOn(viewer, position);
    }
    title.furthest = Math.max(title.furthest, position);
    viewer.rendition = rendition;
    viewer.renditionKey = renditionKey;
    viewer.lastMicros = timeMicros;
    viewer.lastClock = clock;
    viewer.overdue = 0;
    if (plays) {
      play(viewer);
    }
    if (!busy) {
      checkNextForSilence();
    }
    return viewer;
  }

  void end(int stream) {
    Viewer viewer = requireNonNull(byStream[stream]);
    Title title = viewer.title;
    byStream[stream] = null;
    round.remove(viewer);
    silences.end(silence(viewer));
    // Where streams end and none goes further, the title is over. That says nothing about leaving
    // early.
    if (viewer.position != title.finish || title.finish != title.furthest) {
      movement.step(viewer.kind, viewer.ageBin);
      movement.end(viewer.kind, viewer.ageBin);
    }
    title.finish = viewer.position == title.furthest ? title.furthest : title.finish;
    leaveLoop(viewer.loop);
    title.lineup.remove(viewer);
    if (viewer.overdue == 0) {
      disappointed.accept(title, viewer.position);
    }
    history.leave(title);
  }

  /**
   * Whether the cache is so large, and the models have seen so much, that less care costs few
   * misses.
   */
  boolean isBusy() {
    return busy;
  }

  /** How many requests pass while a stream takes one step in the title. */
  float requestsPerStep(Title title) {
    return streams * title.pace.seconds() / usualPace.seconds();
  }

  /** The bin of {@link Silences} that the viewer is in. */
  int silence(Viewer viewer) {
    return Silences.bin(viewer.title.pace.steps(nowMicros - viewer.lastMicros));
  }

  private void tick(long timeMicros) {
    nowMicros = timeMicros;
    lesson = !busy ? 1 : Digests.mix(clock) % REQUESTS_PER_LESSON == 0 ? REQUESTS_PER_LESSON : 0;
    arrivals.countRequest();
    if (++clock >= nextUpdate) {
      nextUpdate += Math.min(LONGEST_UPDATE, clock / 8);
      movement.update();
      silences.update();
      choice.update();
      arrivals.update();
      busy = history.cachedBlocks() >= BUSY_BLOCKS && clock >= BUSY_REQUESTS;
    }
  }

  private Viewer arrive(int stream, Title title, long position) {
    history.join(title);
    if (byStream[stream] != null) {
      end(stream);
    }
    Viewer viewer = new Viewer(history.page(title, position), position);
    byStream[stream] = viewer;
    round.addNewest(viewer);
    title.pace.assume(usualPace);
    title.lineup.move(viewer);
    title.edge.join(nowMicros, position, title.pace);
    arrivals.arrive(title);
    return viewer;
  }

  private void play(Viewer viewer) {
    if (lesson > 0 || viewer.age == 0) {
      viewer.returnRate =
          movement.returnRate(viewer.kind, viewer.ageBin)
              * loopiness(viewer.title)
              * (viewer.returns + PRIOR_RETURNS)
              / (viewer.expectedReturns + PRIOR_RETURNS);
    }

    choice.observe(viewer, lesson > 0);
    // One viewer going round and round says little about the next.
    if (viewer.loop.repeats <= 1 || viewer.position > viewer.loop.end) {
      arrivals.play(viewer, lesson);
    }
  }

  /** One for each request, so each stream has its turn about once a step. */
  private void checkNextForSilence() {
    Viewer viewer = round.rotate();
    if (viewer.overdue < MARKS.length && silences.awake(silence(viewer)) < MARKS[viewer.overdue]) {
      viewer.overdue++;
      disappointed.accept(viewer.title, viewer.position);
    }
  }

  private void goOn(Viewer viewer, long position) {
    if (viewer.page.number != position >> Page.BITS || viewer.page.forgotten) {
      viewer.page = history.page(viewer.title, position);
    }
    long from = viewer.position;

    if (lesson > 0 && nowMicros > viewer.lastMicros) {
      silences.resume(silence(viewer), lesson);
    }
    // The same moment in another rendition is no move.
    if (position == from) {
      return;
    }
    viewer.position = position;
    viewer.title.lineup.move(viewer);
    movement.step(viewer.kind, viewer.ageBin);
    if (lesson > 0) {
      float usual = lesson * movement.returnRate(viewer.kind, viewer.ageBin);
      viewer.title.expectedReturns += usual;
      viewer.expectedReturns += usual * loopiness(viewer.title);
    }
    if (position == from + 1) {
      step(viewer);
    } else {
      jump(viewer, from);
    }
  }

  private void step(Viewer viewer) {
    Pace pace = viewer.title.pace;
    long gap = nowMicros - viewer.lastMicros;
    if (lesson > 0) {
      movement.time(viewer.ageBin, pace.steps(gap));
      streams +=
          (Math.min((float) (clock - viewer.lastClock), 4 * streams) - streams)
              / (16 + 4 * streams / lesson);
    }
    viewer.stepsAtOnce++;
    if (gap > 0) {
      if (lesson > 0 && viewer.age >= SETTLED) {
        float seconds = gap * 1e-6f / viewer.stepsAtOnce;
        pace.observe(seconds);
        usualPace.observe(seconds);
      }
      viewer.stepsAtOnce = 0;
    }
    viewer.ageBin = Bins.of(++viewer.age);
    viewer.run++;
    if (viewer.loop.isLeftAt(viewer.position)) {
      leaveLoop(viewer.loop);
    }
  }

  private void jump(Viewer viewer, long from) {
    long distance = viewer.position - from - 1;
    boolean again = viewer.loop.isRepeatedBy(from, viewer.position);
    movement.jump(viewer.kind, viewer.ageBin, distance, again);
    if (again) {
      movement.loopEnded(viewer.loop.repeats, true);
    } else {
      leaveLoop(viewer.loop);
      viewer.title.returns += distance < 0 ? 1 : 0;
      viewer.returns += distance < 0 ? 1 : 0;
    }
    if (distance > 0) {
      disappointed.accept(viewer.title, from);
    }
    // Only a return over what it has just played is a loop.
    if (again || (distance < 0 && -distance <= viewer.run + 1)) {
      viewer.loop.enter(from, viewer.position);
    }
    viewer.kind = distance < 0 ? ViewerMovement.RETURNED : ViewerMovement.ONWARD;
    viewer.run = Math.abs(distance) > FAR ? 0 : (int) Math.max(0, viewer.run + distance + 1);
    viewer.age = 0;
    viewer.ageBin = 0;
  }

  private void leaveLoop(Loop loop) {
    if (loop.repeats > 0) {
      movement.loopEnded(loop.repeats, false);
      loop.repeats = 0;
    }
  }

  private static float loopiness(Title title) {
    return (title.returns + PRIOR_RETURNS) / (title.expectedReturns + PRIOR_RETURNS);
  }
}
