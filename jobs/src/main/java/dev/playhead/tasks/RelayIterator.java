package dev.playhead.tasks;

import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.apache.commons.io.function.Uncheck;
import scala.Tuple2;

/** Lets Spark pull a relay's bundles, by feeding it rows until it has made one. */
final class RelayIterator<T> implements Iterator<Tuple2<long[], byte[]>> {
  private final Iterator<T> rows;
  private final ArrayDeque<Tuple2<long[], byte[]>> made = new ArrayDeque<>();
  private final Groups.Group<T> relay;
  private boolean finished;

  RelayIterator(Iterator<T> rows, Shuffle.Relay<T> relay) {
    this.rows = rows;
    this.relay = relay.start(made::add);
  }

  @Override
  public boolean hasNext() {
    while (made.isEmpty() && !finished) {
      if (rows.hasNext()) {
        relay.accept(rows.next());
      } else {
        finished = true;
        Uncheck.run(relay::finish);
      }
    }
    return !made.isEmpty();
  }

  @Override
  public Tuple2<long[], byte[]> next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return made.remove();
  }
}
