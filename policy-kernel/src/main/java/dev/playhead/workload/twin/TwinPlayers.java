package dev.playhead.workload.twin;

import dev.playhead.flat.Weights;
import dev.playhead.trace.Action;
import dev.playhead.trace.Digests;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import dev.playhead.workload.Audience;
import dev.playhead.workload.Viewing;
import java.io.Serializable;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns a twin's sessions into requests, as the original's players made them. */
final class TwinPlayers implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_REPEATS = 50;

  /** A channel has long been on the air, so that none of its numbers looks like a restart. */
  private static final long LIVE_NUMBERS = 10_000_000;

  private static final long BURST_MICROS = 200_000;

  private final List<TwinTitle> titles;
  private final Pools<Fetches> fetches;

  TwinPlayers(List<TwinTitle> titles, Pools<Fetches> fetches) {
    this.titles = titles;
    this.fetches = fetches;
  }

  void fetch(
      int rank, Viewing viewing, long horizonMicros, long seed, Consumer<EventBuilder> events) {
    TwinTitle title = titles.get(rank);
    new Session(
            title,
            fetches.narrowest(rank, title.kind()),
            viewing,
            new SplittableRandom(Digests.mix(~seed, viewing.number())),
            events)
        .run(horizonMicros);
  }

  private static final class Session {
    private final TwinTitle title;
    private final Fetches habits;
    private final List<Play> runs;
    private final SplittableRandom random;
    private final Consumer<EventBuilder> events;
    private final int home;
    private final TwinTitle.@Nullable Rung audio;
    private final double lagSeconds;
    private long timeMicros;
    private int rung = Fetches.NO_RUNG;

    /** The blocks of the last request. */
    private long extent = 1;

    Session(
        TwinTitle title,
        Fetches habits,
        Viewing viewing,
        SplittableRandom random,
        Consumer<EventBuilder> events) {
      this.title = title;
      this.habits = habits;
      this.random = random;
      this.events = events;
      runs = viewing.plays();
      timeMicros = runs.get(0).startTimeMicros();
      home = habits.homes.pick(random.nextDouble());
      audio =
          title.audio().isEmpty() || habits.withAudio.pick(random.nextDouble()) == 0
              ? null
              : title
                  .audio()
                  .get(
                      new Weights(
                              title.audio().stream()
                                  .mapToDouble(track -> (double) track.requests())
                                  .toArray())
                          .pick(random.nextDouble()));
      lagSeconds = habits.lags[0].pickLength(random);
    }

    void run(long horizonMicros) {
      if (title.form() == TwinTitle.Form.LIVE) {
        double joined =
            Micros.toSeconds(timeMicros - Audience.START_MICROS)
                - lagSeconds
                - habits.lags[1].pickLength(random);
        long first = Math.round(joined / title.blockSeconds());
        run(
            first,
            first + blocks(runs.stream().mapToDouble(Play::watchedSeconds).sum()),
            horizonMicros);
        return;
      }
      for (Play play : runs) {
        long first =
            Math.min(title.blocks() - 1, Math.round(play.fromSeconds() / title.blockSeconds()));
        run(first, Math.min(title.blocks(), first + blocks(play.watchedSeconds())), horizonMicros);
      }
    }

    private long blocks(double seconds) {
      return Math.max(1, Math.round(seconds / title.blockSeconds()));
    }

    private void run(long first, long until, long horizonMicros) {
      int kind = 1;
      int repeats = 0;
      int index = 0;
      for (long next = first; next < until && timeMicros <= horizonMicros; ) {
        KeyCounts choices = habits.rungs.get(Fetches.context(home, rung, index, repeats > 0));
        int choice = choices == null ? 2 * home : choices.pick(random.nextDouble());
        repeats = choice % 2 == 1 && repeats < MOST_REPEATS ? repeats + 1 : 0;
        if (rung != Fetches.NO_RUNG) {
          double wait =
              await(index == 0 ? Fetches.JUMP : repeats > 0 ? Fetches.REPEAT : kind, next);
          kind = index == 0 || repeats > 0 ? kind : Fetches.after(kind, wait);
        }
        rung = choice / 2;
        if (repeats == 0) {
          extent =
              title.form() == TwinTitle.Form.RANGES
                  ? Math.max(
                      1, Math.min(until - next, Math.round(habits.extents.pickLength(random))))
                  : 1;
          next += extent;
          index++;
        }
        request(title.ladder().get(rung), next - extent, extent, habits.sizes[0]);
        if (audio != null && repeats == 0) {
          accompany(audio, next - extent, next);
        }
      }
    }

    /**
     * A live player waits for the edge. Returns the wait in the playing time of the last request.
     */
    private double await(int kind, long next) {
      if (title.form() == TwinTitle.Form.LIVE) {
        timeMicros =
            Math.max(
                timeMicros + BURST_MICROS,
                kind == Fetches.REPEAT
                    ? 0
                    : Audience.START_MICROS + Micros.of(next * title.blockSeconds() + lagSeconds));
        return 0;
      }
      KeyCounts waits = habits.waits.getOrDefault(kind, habits.waits.get(Fetches.STEADY));
      double wait = waits == null ? 1 : waits.pickLength(random);
      timeMicros += Math.max(1000, Micros.of(wait * extent * title.blockSeconds()));
      return wait;
    }

    private void accompany(TwinTitle.Rung sound, long from, long until) {
      long first = (long) Math.ceil(from * sound.pace());
      long end = (long) Math.ceil(until * sound.pace());
      long step = title.form() == TwinTitle.Form.RANGES ? end - first : 1;
      for (long block = first; block < end; block += step) {
        request(sound, block, step, habits.sizes[1]);
      }
    }

    private void request(TwinTitle.Rung track, long block, long blocks, KeyCounts sizes) {
      Play play = runs.get(0);
      EventBuilder event =
          new EventBuilder(timeMicros, play.viewer(), title.video(), Action.REQUEST)
              .session("player of " + play.viewer())
              .server(play.server())
              .rendition(track.name().replace(" (file)", ""), track.audio());
      long blockBytes = Math.max(1, Math.round(track.blockBytes()));
      boolean live = title.form() == TwinTitle.Form.LIVE;
      events.accept(
          switch (title.form()) {
            case WHOLE -> event.bytes(blockBytes);
            case RANGES -> event.rangeStart(block * blockBytes).bytes(blocks * blockBytes);
            case SEGMENTS, LIVE ->
                event
                    .segment(block + (live ? LIVE_NUMBERS : 0), 0)
                    .numbering(1, live)
                    .duration(title.blockSeconds())
                    .length(live ? 0 : title.blocks() * title.blockSeconds())
                    .bytes(size(track, block, sizes));
          });
    }

    /** An object always has the same size, and a scene is large in all renditions alike. */
    private long size(TwinTitle.Rung track, long block, KeyCounts sizes) {
      SplittableRandom scene = new SplittableRandom(Digests.mix(Digests.of(title.video()), block));
      return Math.max(1, Math.round(track.blockBytes() * sizes.pickLength(scene)));
    }
  }
}
