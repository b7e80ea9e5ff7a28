package dev.playhead.advise.stock;

import static java.util.stream.Collectors.joining;

import dev.playhead.objects.Urls;
import dev.playhead.workspace.UrlCensus;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The requests that the settings apply to, on a server whose configuration is shared by playlists
 * and other sites. It holds only plain words, so nothing that a log says can become an instruction.
 *
 * @param hosts none if they are not known, which stands for all
 * @param endings of the media files
 * @param leavesMediaOut the log has media with another ending, or with none
 */
public record MediaScope(List<String> hosts, List<String> endings, boolean leavesMediaOut) {
  private static final List<String> USUAL_ENDINGS =
      List.of("ts", "m4s", "mp4", "m4v", "m4a", "aac", "webm", "cmfv", "cmfa");

  /** Such a program may send a video, but its neighbours send personal pages. */
  private static final Set<String> SCRIPTS =
      Set.of("php", "asp", "aspx", "ashx", "jsp", "do", "cgi", "fcgi", "pl", "py", "rb");

  /** {@code givenHosts} outrank those of the log. */
  public static MediaScope of(UrlCensus census, List<String> givenHosts) {
    // The log has lines without a host, or more hosts than were kept.
    boolean unknown = census.hosts().contains("") || census.hosts().size() > UrlCensus.MOST_NAMES;
    List<String> logged =
        unknown ? List.of() : census.hosts().stream().filter(Urls::isPlainHost).toList();
    List<String> endings =
        census.endings().stream()
            .filter(ending -> ending.matches("[a-z0-9]+") && !SCRIPTS.contains(ending))
            .toList();
    return new MediaScope(
        givenHosts.isEmpty() ? logged : givenHosts,
        Stream.concat(USUAL_ENDINGS.stream(), endings.stream()).distinct().toList(),
        endings.size() < census.endings().size());
  }

  /** Matches from the dot of a media file's ending to the end of its path. */
  String endingRegex() {
    return "[.](" + String.join("|", endings) + ")([?]|$)";
  }

  /** Matches any of the hosts, with any port. */
  static String hostRegex(List<String> hosts) {
    return hosts.stream().map(host -> host.replace(".", "[.]")).collect(joining("|", "(", ")"))
        + "(:[0-9]+)?";
  }
}
