package dev.playhead.ingest;

import dev.playhead.objects.KeyProof;
import dev.playhead.objects.RequestSample;
import dev.playhead.tasks.TaskLimits;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.RequestForm;
import dev.playhead.workspace.Location;
import it.unimi.dsi.fastutil.objects.ObjectArrays;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/**
 * One task's HTTP requests and a sample of them, in scratch files, until it is known what their
 * URLs name.
 *
 * @param hosts with how many requests each has; of very many, the first
 */
record StagedRequests(List<RequestChunk> chunks, RequestChunk sample, Map<String, Long> hosts)
    implements Serializable {
  /** Makes no file until the first request. */
  static final class Writer {
    /** A compressed file is read by one task, and its chunks by many. */
    private final int chunkRequests = TaskLimits.of(1_000_000, 700);

    private final int chunkForms = TaskLimits.of(100_000, 200);

    private final Location staging;
    private final RequestSample sample = new RequestSample();
    private final List<RequestChunk> chunks = new ArrayList<>();
    private final Map<String, Long> hosts = new HashMap<>();

    /**
     * By the instance that a reader gave, which it mostly gives again, and by the value that is
     * stored.
     */
    private final IdentityHashMap<RequestForm, RequestChunk.Rows> byInstance =
        new IdentityHashMap<>();

    private final Map<RequestForm, RequestChunk.Rows> byValue = new LinkedHashMap<>();
    private int requests;

    Writer(Location staging) {
      this.staging = staging;
    }

    /** {@code stored} turns a form as it was read into the one to store. */
    void add(HttpRequest request, long line, UnaryOperator<RequestForm> stored) {
      RequestChunk.Rows rows = byInstance.get(request.form());
      if (rows == null) {
        rows = byValue.computeIfAbsent(stored.apply(request.form()), RequestChunk.Rows::new);
        if (byInstance.size() == chunkForms) {
          byInstance.clear();
        }
        byInstance.put(request.form(), rows);
      }
      rows.add(request, line);
      if (++requests == chunkRequests || byValue.size() == chunkForms) {
        Uncheck.run(this::endChunk);
      }
    }

    /** Null if there were none. */
    @Nullable StagedRequests finish() throws IOException {
      if (requests > 0) {
        endChunk();
      }
      return chunks.isEmpty()
          ? null
          : new StagedRequests(chunks, RequestChunk.of(sample, staging), hosts);
    }

    private void endChunk() throws IOException {
      RequestChunk.Rows[] forms = byValue.values().toArray(RequestChunk.Rows[]::new);
      ObjectArrays.mergeSort(forms, (one, other) -> RequestChunk.compare(one.form, other.form));
      for (RequestChunk.Rows rows : forms) {
        rows.produce(sample);
        if (rows.form.purpose().mayBeMedia()
            && (hosts.size() < KeyProof.MOST_HOSTS || hosts.containsKey(rows.form.host()))) {
          hosts.merge(rows.form.host(), rows.count, Long::sum);
        }
      }
      chunks.add(RequestChunk.write(Arrays.asList(forms), requests, staging));
      byInstance.clear();
      byValue.clear();
      requests = 0;
    }
  }
}
