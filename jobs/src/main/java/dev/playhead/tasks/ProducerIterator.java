package dev.playhead.tasks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Lets Spark pull from a producer, which runs a few batches ahead on a thread of its own. */
final class ProducerIterator<T> implements Iterator<T> {
  private final int batchSize;

  private final BlockingQueue<List<T>> queue = new ArrayBlockingQueue<>(8);
  private volatile @Nullable Throwable failure;
  private List<T> filling = new ArrayList<>();
  private Iterator<T> current = Collections.emptyIterator();
  private boolean ended;

  ProducerIterator(Producer<T> producer, int batchSize) {
    this.batchSize = batchSize;
    Thread thread = new Thread(() -> run(producer), Thread.currentThread().getName() + " reader");
    thread.setDaemon(true);
    TaskContext.get()
        .addTaskCompletionListener((TaskCompletionListener) context -> thread.interrupt());
    thread.start();
  }

  @Override
  public boolean hasNext() {
    while (!current.hasNext() && !ended) {
      try {
        List<T> batch = queue.take();
        ended = batch.isEmpty();
        current = batch.iterator();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new CancellationException();
      }
    }
    if (ended && failure != null) {
      throw failure instanceof RuntimeException unchecked
          ? unchecked
          : new IllegalStateException(failure);
    }
    return current.hasNext();
  }

  @Override
  public T next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return current.next();
  }

  private void run(Producer<T> producer) {
    try {
      producer.produce(this::add);
      if (!filling.isEmpty()) {
        hand(filling);
      }
    } catch (CancellationException e) {
      return;
    } catch (Throwable e) {
      failure = e;
    }
    try {
      hand(List.of());
    } catch (CancellationException e) {
      // The task is over, and nobody waits for the end.
    }
  }

  private void add(T item) {
    filling.add(item);
    if (filling.size() == batchSize) {
      hand(filling);
      filling = new ArrayList<>();
    }
  }

  private void hand(List<T> batch) {
    try {
      queue.put(batch);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }
}
