package dev.playhead.workload.adaptive;

import static java.util.stream.Collectors.joining;

import java.util.List;

/**
 * A whole log in memory, with its truth.
 *
 * @param requests one for each line, in the lines' order
 * @param sessions in order of arrival
 */
public record SyntheticLog(
    LineFormat format, List<LoggedRequest> requests, List<SessionTruth> sessions) {

  public String text() {
    return requests.stream().map(request -> format.line(request) + "\n").collect(joining());
  }
}
