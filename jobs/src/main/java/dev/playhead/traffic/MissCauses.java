package dev.playhead.traffic;

import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;

/** Gives a logged miss its cause, where neither its status nor its being the first does. */
record MissCauses(Map<String, ServerMemory> servers) implements UDF1<Row, String> {
  static final String FIRST = "first";
  static final String EXPIRED = "expired";
  static final String EVICTED = "evicted";
  static final String NOT_ADMITTED = "not admitted";
  static final String UNKNOWN = "unknown";

  /** The fields of the struct that it takes, from the view {@code repeats}. */
  static final String FIELDS =
      "server, turn, stored, step, used_step, used_gap, used_churn, fetched_step, fetched_gap,"
          + " fetched_churn";

  /** Within this time of another's miss, its fetch may still be under way. */
  static final double FETCH_SECONDS = 5;

  @Override
  public String call(Row miss) {
    ServerMemory server = servers.get(miss.<String>getAs("server"));
    if (server == null) {
      return UNKNOWN;
    }
    boolean stored = miss.<Boolean>getAs("stored");
    if (!server.admitsAll() && !stored && miss.<Integer>getAs("turn") == 2) {
      return NOT_ADMITTED;
    }
    String since = server.sinceFetch() ? "fetched_" : "used_";
    String cause =
        server
            .retention()
            .at(miss.<Integer>getAs("step"), miss.<Integer>getAs(since + "step"))
            .cause(miss.<Integer>getAs(since + "gap"), miss.<Integer>getAs(since + "churn"));
    boolean neverStored =
        !stored
            && (!server.admitsAll()
                || Repeats.seconds(miss.<Integer>getAs("used_gap")) < FETCH_SECONDS);
    return cause.equals(UNKNOWN) && neverStored ? NOT_ADMITTED : cause;
  }
}
