package dev.playhead.log;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What a column can hold, with the names under which it is found without a mapping. */
enum LogField {
  TIME("timestamp datetime ts eventtime timeiso8601 timelocal msec starttime date relativeunix"),
  VIEWER("viewerid user userid username student learner remoteuser studentid learnerid"),
  VIDEO("videoid content contentid asset assetid"),
  ACTION("event eventtype"),
  POSITION(
      "positions positionseconds currenttime playhead pos playbackposition videoposition"
          + " startposition"),
  FROM("froms fromposition oldposition oldtime"),
  RATE("speed playbackrate playbackspeed"),
  DURATION(
      "durations watched watchtime watchedtime playtime viewtime playingtime dwelltime timewatched"
          + " watchduration playduration viewduration"),
  LENGTH("lengths videolength videoduration"),
  BITRATE(""),
  TITLE(""),
  COURSE("courseid coursename"),
  SESSION("sessionid"),
  SERVER("edge pop hostname cachename cacheserver edgeserver"),
  URL("uri requesturi requesturl path"),
  /** A request line, as in {@code GET /a.ts HTTP/1.1}. */
  REQUEST("requestline"),
  QUERY("args querystring"),
  HOST("httphost servername vhost"),
  ELAPSED("requesttime"),
  METHOD("requestmethod httpmethod verb"),
  STATUS("statuscode responsestatus"),
  BYTES("bodybytessent bytessent responsebytes responsesize"),
  SIZE("contentlength objsize objectsize senthttpcontentlength"),
  RANGE("httprange contentrange senthttpcontentrange rangestart"),
  CLIENT("clientip remoteaddr ip"),
  FORWARDED("xforwardedfor httpxforwardedfor forwardedfor xff httpxrealip"),
  AGENT("useragent httpuseragent"),
  CACHE("cachestatus upstreamcachestatus cachehit"),
  MIME("contenttype mimetype senthttpcontenttype responsecontenttype"),
  /** The key in a cache trace. */
  OBJECT("objid objectid key cachekey hashedpathquery hashedhostpathquery lbn id");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> names;

  LogField(String aliases) {
    names = List.of((label() + " " + aliases).strip().split(" ", -1));
  }

  static Optional<LogField> labelled(String label) {
    return Arrays.stream(values()).filter(field -> field.label().equals(label)).findFirst();
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Its own name first. */
  List<String> names() {
    return names;
  }
}
