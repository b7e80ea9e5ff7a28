package dev.playhead.media.manifest;

import java.util.List;

/**
 * The renditions of one video.
 *
 * @param name its manifest's path, until {@link TitleNames} gives it the video's name
 * @param seconds NaN if it is live
 */
record Title(String name, double seconds, List<ListedRendition> renditions) {}
