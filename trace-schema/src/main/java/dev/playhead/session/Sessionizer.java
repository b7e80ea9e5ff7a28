package dev.playhead.session;

import dev.playhead.trace.Action;
import dev.playhead.trace.Event;
import dev.playhead.trace.Rules;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns the events of one video into its plays and the requests to replay. They come client by
 * client, and each client's in order of time.
 *
 * <p>A <em>visit</em> is one client's events up to a silence that ends all of its sessions. Nothing
 * carries over from one visit to another, so visits can be divided among tasks, and an append has
 * to work out only those again that its events can reach.
 */
public final class Sessionizer implements Consumer<Event> {
  private final VideoContext video;
  private @Nullable Visit visit;

  public Sessionizer(VideoLayout layout, Rules rules, SessionListener listener) {
    video = new VideoContext(layout, rules, listener);
  }

  @Override
  public void accept(Event event) {
    if (visit == null || !visit.reaches(event)) {
      finish();
      visit = new Visit(event.client());
    }
    visit.add(event);
  }

  public void finish() {
    if (visit != null) {
      visit.end();
      visit = null;
    }
  }

  private final class Visit {
    private final String client;
    private final Duplicates duplicates = new Duplicates();
    private final PlayerSessions players = new PlayerSessions(video);
    private final RequestSessions requests;
    private final Copies copies = new Copies(this::take, video.listener::duplicate);
    private long lastMicros;

    Visit(String client) {
      this.client = client;
      requests = new RequestSessions(video, client);
    }

    /** Requests without viewers have no sessions, so those of one moment are a visit. */
    boolean reaches(Event event) {
      long time = event.timeMicros();
      return event.client().equals(client)
          && (client.isEmpty()
              ? time == lastMicros
              : time <= lastMicros + video.idleMicros || time <= untilMicros());
    }

    void add(Event event) {
      lastMicros = event.timeMicros();
      copies.accept(event);
    }

    private void take(Event event) {
      if (duplicates.isRepeat(event)) {
        video.listener.duplicate();
        return;
      }
      video.listener.event(event);
      if (event.isOther()) {
        return;
      }
      if (event.action() == Action.REQUEST) {
        requests.accept(event);
      } else {
        players.accept(event);
      }
    }

    void end() {
      long until = untilMicros();
      players.finish();
      requests.finish();
      video.listener.endVisit(until);
    }

    private long untilMicros() {
      copies.flush();
      return Math.max(lastMicros, players.activeUntilMicros())
          + video.idleMicros
          + video.settleMicros;
    }
  }
}
