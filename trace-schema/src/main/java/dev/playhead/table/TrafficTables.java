package dev.playhead.table;

import dev.playhead.row.ClientRow;
import dev.playhead.row.ConcurrencyRow;
import dev.playhead.row.DeviceRow;
import dev.playhead.row.IncidentRow;
import dev.playhead.row.LoggedMissRow;
import dev.playhead.row.ServiceRow;
import dev.playhead.row.StallRow;
import dev.playhead.row.TrafficRow;
import dev.playhead.row.VideoTrafficRow;
import java.util.List;

/** What really happened on the servers. */
public final class TrafficTables {
  public static final Table<ServiceRow> SERVICE = new Table<>("service", ServiceRow.class);
  public static final Table<TrafficRow> TRAFFIC = new Table<>("traffic", TrafficRow.class);
  public static final Table<VideoTrafficRow> VIDEO_TRAFFIC =
      new Table<>("video_traffic", VideoTrafficRow.class);
  public static final Table<LoggedMissRow> LOGGED_MISSES =
      new Table<>("logged_misses", LoggedMissRow.class);
  public static final Table<StallRow> STALLS = new Table<>("stalls", StallRow.class);
  public static final Table<ConcurrencyRow> CONCURRENCY =
      new Table<>("concurrency", ConcurrencyRow.class);
  public static final Table<ClientRow> CLIENTS = new Table<>("clients", ClientRow.class);
  public static final Table<DeviceRow> DEVICES = new Table<>("devices", DeviceRow.class);
  public static final Table<IncidentRow> INCIDENTS = new Table<>("incidents", IncidentRow.class);

  public static final List<Table<?>> ALL =
      List.of(
          SERVICE,
          TRAFFIC,
          VIDEO_TRAFFIC,
          LOGGED_MISSES,
          STALLS,
          CONCURRENCY,
          CLIENTS,
          DEVICES,
          INCIDENTS);

  private TrafficTables() {}
}
