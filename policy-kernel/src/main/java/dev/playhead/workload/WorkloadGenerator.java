package dev.playhead.workload;

import dev.playhead.flat.Weights;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.VideoFacts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.apache.commons.math3.random.Well19937c;

/** Draws the sessions of a {@link Workload}. Each slice has a random stream of its own. */
final class WorkloadGenerator implements Audience.Generator {
  private static final double NEVER = Double.POSITIVE_INFINITY;

  private final Workload workload;
  private final long seed;
  private final Well19937c random;
  private final Weights popularity;
  private final VideoFacts[] videos;
  private final Map<Distribution, DoubleSupplier> samplers = new HashMap<>();

  WorkloadGenerator(Workload workload, long seed) {
    this.workload = workload;
    this.seed = seed;
    random = new Well19937c(Digests.mix(seed));
    Workload.Videos catalogue = workload.videos();
    popularity = Weights.zipf(catalogue.count(), catalogue.zipf());
    videos = new VideoFacts[catalogue.count()];
    for (int i = 0; i < videos.length; i++) {
      double length =
          Math.min(Event.LONGEST_SECONDS, Math.max(1, Math.rint(draw(catalogue.length()))));
      double bitrate = catalogue.bitrates().isEmpty() ? Double.NaN : pick(catalogue.bitrates());
      videos[i] = new VideoFacts(catalogue.name(i + 1), null, length, bitrate);
    }
  }

  @Override
  public void generate(int slice, Consumer<Viewing> sessions) {
    random.setSeed(Digests.mix(seed, slice));
    double end = Math.min(workload.durationSeconds(), (slice + 1) * workload.sliceSeconds());
    double time = slice * workload.sliceSeconds() + exponential(workload.arrivalSeconds());
    for (int index = 0; time < end; index++, time += exponential(workload.arrivalSeconds())) {
      int rank = popularity.pick(random.nextDouble());
      String server =
          workload.servers() > 1 ? "edge-" + (1 + random.nextInt(workload.servers())) : null;
      Viewing viewing =
          new Viewing(
              videos[rank],
              slice,
              index,
              server,
              pick(workload.rates()),
              time,
              workload.durationSeconds());
      watch(viewing, rank);
      viewing.finish(sessions);
    }
  }

  private void watch(Viewing viewing, int rank) {
    Workload.Seeks seeks = workload.seeks();
    Workload.Loops loops = workload.loops();
    Workload.Pauses pauses = workload.pauses();
    Distribution share = workload.watched();
    // All of these are amounts of video watched.
    double quit = share == null ? NEVER : stepped(draw(share) * viewing.video().lengthSeconds());
    double seek = seeks == null ? NEVER : stepped(draw(seeks.interval()));
    double loop = loops == null ? NEVER : untilLoop(loops, rank);
    double pause = pauses == null ? NEVER : stepped(draw(pauses.interval()));
    while (!viewing.isCutOff()) {
      double next = Math.min(Math.min(quit, seek), Math.min(loop, pause));
      viewing.play(next - viewing.watched());
      boolean wanders = share != null && seeks != null && seeks.distance() == null;
      if (viewing.isAtEnd() ? !wanders || viewing.watched() >= quit : next == quit) {
        return;
      }
      if (seeks != null && (next == seek || viewing.isAtEnd())) {
        viewing.jump(target(seeks, viewing, rank));
        seek = viewing.watched() + stepped(draw(seeks.interval()));
      } else if (loops != null && next == loop) {
        replay(loops, viewing);
        loop = viewing.watched() + untilLoop(loops, rank);
      } else if (pauses != null) {
        viewing.pause(draw(pauses.length()));
        pause = viewing.watched() + stepped(draw(pauses.interval()));
      }
    }
  }

  private double target(Workload.Seeks seeks, Viewing viewing, int rank) {
    double length = viewing.video().lengthSeconds();
    if (seeks.hotSpots() > 0 && random.nextDouble() < seeks.toHotSpot()) {
      int spot = (int) StrictMath.pow(seeks.hotSpots() + 1, random.nextDouble());
      return Math.floor(
          new SplittableRandom(Digests.mix(Digests.mix(seed, rank), spot)).nextDouble() * length);
    }
    Distribution distance = seeks.distance();
    if (distance == null) {
      return Math.floor(random.nextDouble() * length);
    }
    return viewing.position()
        + (random.nextDouble() < seeks.forward() ? 1 : -1) * stepped(draw(distance));
  }

  private void replay(Workload.Loops loops, Viewing viewing) {
    double end = viewing.position();
    double start = Math.max(0, end - stepped(draw(loops.length())));
    for (long times = Math.max(1, Math.round(draw(loops.count())));
        times > 0 && !viewing.isCutOff();
        times--) {
      viewing.jump(start);
      viewing.play(end - start);
    }
  }

  private double untilLoop(Workload.Loops loops, int rank) {
    return stepped(exponential(loops.intervals().get(rank % loops.intervals().size())));
  }

  private double stepped(double seconds) {
    return Math.max(1, Math.rint(seconds / workload.stepSeconds())) * workload.stepSeconds();
  }

  private double exponential(double mean) {
    return -mean * StrictMath.log(1 - random.nextDouble());
  }

  private double pick(List<Double> values) {
    return values.get(random.nextInt(values.size()));
  }

  private double draw(Distribution distribution) {
    return samplers
        .computeIfAbsent(distribution, unused -> distribution.sampler(random))
        .getAsDouble();
  }
}
