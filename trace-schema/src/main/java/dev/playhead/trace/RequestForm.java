package dev.playhead.trace;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * All that an HTTP line says but its numbers. A player's requests for one rendition have the same
 * form, so it is decoded, hashed and named once for all of them.
 *
 * @param viewer the user's name, or else the address with the browser; empty if the log has neither
 * @param device where the viewer is a name, that with the address and the browser
 * @param agent the user agent, until it is {@linkplain #describing described}
 * @param robot a crawler or a health check made it
 * @param cacheStatus the word by which {@code cacheHit} is known
 * @param video the title, in a log that has only ids for URLs
 * @param content CMCD's name for the title; the fields from here to {@code startup} are CMCD's too
 */
public record RequestForm(
    Purpose purpose,
    String viewer,
    @Nullable String device,
    @Nullable String address,
    @Nullable String agent,
    @Nullable String session,
    boolean robot,
    @Nullable String server,
    String host,
    String stem,
    int status,
    @Nullable Boolean cacheHit,
    @Nullable String cacheStatus,
    @Nullable String video,
    @Nullable String content,
    boolean audio,
    double durationSeconds,
    double rate,
    double bitrate,
    @Nullable Boolean stall,
    @Nullable Boolean startup,
    String format,
    int input) {

  /** The form in one of the inputs. {@code conceal} replaces the ids of viewers and sessions. */
  public RequestForm at(String newFormat, int newInput, UnaryOperator<String> conceal) {
    return copy(server, agent, newFormat, newInput, conceal);
  }

  public RequestForm servedBy(String name) {
    return copy(name, agent, format, input, UnaryOperator.identity());
  }

  /** With a description in place of the user agent, which could single its viewer out. */
  public RequestForm describing(UnaryOperator<String> describe) {
    return agent == null
        ? this
        : copy(server, describe.apply(agent), format, input, UnaryOperator.identity());
  }

  /** The narrowest id that the log gives for the player. */
  public String client() {
    return session != null ? session : device != null ? device : viewer;
  }

  private RequestForm copy(
      @Nullable String newServer,
      @Nullable String newAgent,
      String newFormat,
      int newInput,
      UnaryOperator<String> conceal) {
    return new RequestForm(
        purpose,
        viewer.isEmpty() ? viewer : conceal.apply(viewer),
        device == null ? null : conceal.apply(device),
        address == null ? null : conceal.apply(address),
        newAgent,
        session == null ? null : conceal.apply(session),
        robot,
        newServer,
        host,
        stem,
        status,
        cacheHit,
        cacheStatus,
        video,
        content,
        audio,
        durationSeconds,
        rate,
        bitrate,
        stall,
        startup,
        newFormat,
        newInput);
  }
}
