package dev.playhead.traffic;

import dev.playhead.row.ClientRow;
import dev.playhead.row.IncidentRow;
import dev.playhead.row.ServiceRow;
import dev.playhead.trace.Units;
import dev.playhead.workspace.findings.Finding;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds the clients that take far more than an audience would. */
final class HeavyClients {
  /** Of all bytes: for a downloader, and for any other client. */
  private static final double DOWNLOADER_SHARE = 0.01;

  private static final double OTHER_SHARE = 0.05;

  /** Any other also takes this many times what the tenth does, among enough clients to rank. */
  private static final int TIMES_THE_TENTH = 20;

  private static final int LEAST_CLIENTS = 50;

  private HeavyClients() {}

  /** The clients come heaviest first. */
  static List<IncidentRow> find(List<ClientRow> clients, ServiceRow all) {
    return clients.stream()
        .filter(
            client ->
                client.downloader()
                    ? client.sentBytes() >= DOWNLOADER_SHARE * all.sentBytes()
                    : clients.size() >= LEAST_CLIENTS
                        && client.sentBytes() > OTHER_SHARE * all.sentBytes()
                        && client.sentBytes() > TIMES_THE_TENTH * clients.get(9).sentBytes())
        .map(
            client ->
                new IncidentRow(
                    Incidents.HEAVY_CLIENT,
                    client.fromTimeMicros(),
                    client.untilTimeMicros(),
                    null,
                    null,
                    null,
                    client.client(),
                    client.sentBytes(),
                    all.sentBytes(),
                    "The client "
                        + client.client()
                        + " took "
                        + Units.formatBytes((double) client.sentBytes())
                        + ", which is "
                        + Units.formatPercent((double) client.sentBytes() / all.sentBytes())
                        + " of all bytes"
                        + (client.downloader()
                            ? ", by downloading whole titles"
                            : ". It may be a proxy for many viewers")))
        .toList();
  }

  static Optional<Finding> leftOut(Set<String> downloaders) {
    return downloaders.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Finding.of(
                    Finding.Kind.DOWNLOADERS,
                    Finding.Severity.DETAIL,
                    "The statistics of viewing leave out "
                        + Units.formatCount(downloaders.size(), "viewer")
                        + " who mostly fetched whole titles far faster than they play")
                .counting(downloaders.size(), null));
  }
}
