package dev.playhead.ingest;

import dev.playhead.log.FilePart;
import java.io.Serializable;

/** Part of a file for a task to read. Lines up to {@code knownLines} were ingested before. */
record LogPiece(LogSource source, int input, FilePart part, long knownLines, long bytes)
    implements Serializable {}
