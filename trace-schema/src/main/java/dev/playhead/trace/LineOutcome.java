package dev.playhead.trace;

/** What became of one line. Each line has exactly one outcome, so a summary accounts for all. */
public sealed interface LineOutcome permits EventBuilder, HttpRequest, Skip, BadLine {}
