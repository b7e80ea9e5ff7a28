package dev.playhead.bench;

import dev.playhead.online.Access;
import dev.playhead.online.OnlineCache;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;

/**
 * Feeds an {@link OnlineCache} of 10 MB a player. Each viewer is a new client, and titles never
 * come back. Takes a policy, the number of players and millions of requests. After each tenth it
 * prints the requests, the heap in use, the rate in the thread's CPU time and the hit ratio.
 */
public final class OnlineProbe {

  private static final int BATCH = 10_000;

  private final SplittableRandom random = new SplittableRandom(1);
  private final Session[] sessions;
  private long arrivals;
  private long requests;

  private static final class Session {
    String client = "";
    String title = "";
    int rung;
    int position;
  }

  private OnlineProbe(int players) {
    sessions = new Session[players];
    Arrays.setAll(sessions, unused -> arrive());
  }

  public static void main(String[] arguments) {
    int players = Integer.parseInt(arguments[1]);
    OnlineProbe probe = new OnlineProbe(players);
    OnlineCache cache = new OnlineCache(arguments[0], 10_000_000L * players, 25 * players);
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long tenth = Long.parseLong(arguments[2]) * 100_000;
    Access[] batch = new Access[BATCH];
    for (int part = 0; part < 10; part++) {
      long nanos = 0;
      long hits = 0;
      for (long done = 0; done < tenth; done += BATCH) {
        Arrays.setAll(batch, unused -> probe.next());
        nanos -= threads.getCurrentThreadCpuTime();
        for (Access access : batch) {
          hits += cache.request(access).hit() ? 1 : 0;
        }
        nanos += threads.getCurrentThreadCpuTime();
      }
      ManagementFactory.getMemoryMXBean().gc();
      long heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
      System.out.printf(
          Locale.ROOT,
          "%d %.1f %.2f %.3f%n",
          probe.requests / 1_000_000,
          heap / 1e6,
          tenth * 1e3 / nanos,
          (double) hits / tenth);
    }
  }

  /** A title comes out with every tenth viewer, and the latest few hundred are watched. */
  private Session arrive() {
    Session session = new Session();
    session.client = "client-" + ++arrivals;
    session.title =
        "/vod/title-" + (arrivals / 10 - (long) StrictMath.pow(500, random.nextDouble()));
    session.rung = random.nextInt(3);
    return session;
  }

  private Access next() {
    int player = (int) (requests % sessions.length);
    if (random.nextInt(100) == 0) {
      sessions[player] = arrive();
    }
    Session session = sessions[player];
    session.position += random.nextInt(50) == 0 ? random.nextInt(40) : 1;
    session.rung = random.nextInt(20) == 0 ? random.nextInt(3) : session.rung;
    String rendition = "r" + session.rung;
    String key = session.title + "/" + rendition + "/" + session.position + ".m4s";
    return Access.of(key, 600_000L << session.rung, requests++ * 6_000_000 / sessions.length)
        .from(session.client)
        .video(session.title, rendition, session.position);
  }
}
