package dev.playhead.row;

/** The audience of a course. A viewer of several of its videos counts once. */
public record CourseRow(String course, long viewers, long sessions, double watchedSeconds) {}
