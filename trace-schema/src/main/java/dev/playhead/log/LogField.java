package dev.playhead.log;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;

/** What a column can hold, with the names under which it is found without a mapping. */
enum LogField {
  TIME("timestamp datetime ts eventtime timeiso8601 timelocal msec starttime date"),
  VIEWER("viewerid user userid username student learner remoteuser"),
  VIDEO("videoid content contentid asset assetid"),
  ACTION("event eventtype"),
  POSITION("positions positionseconds currenttime playhead"),
  FROM("froms"),
  RATE("speed playbackrate"),
  DURATION("durations"),
  LENGTH("lengths videolength"),
  BITRATE(""),
  TITLE(""),
  SESSION("sessionid"),
  SERVER("edge pop hostname"),
  URL("uri requesturi requesturl path"),
  QUERY("args querystring"),
  HOST("httphost servername vhost"),
  ELAPSED("requesttime"),
  METHOD("requestmethod"),
  STATUS("statuscode responsestatus"),
  BYTES("bodybytessent bytessent responsebytes"),
  SIZE("contentlength"),
  RANGE("httprange contentrange"),
  CLIENT("clientip remoteaddr ip"),
  AGENT("useragent httpuseragent"),
  CACHE("cachestatus upstreamcachestatus");

  private final String aliases;

  LogField(String aliases) {
    this.aliases = aliases;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Its own name first. */
  Stream<String> names() {
    return Arrays.stream((label() + " " + aliases).strip().split(" ", -1));
  }
}
