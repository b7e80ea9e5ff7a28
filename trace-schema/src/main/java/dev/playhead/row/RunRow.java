package dev.playhead.row;

/**
 * A command that has changed the workspace's tables.
 *
 * @param run a digest of all that follows but the number, and of the log as it then was
 * @param number counts from 1, in the order in which the runs were last made
 * @param settings as a file for {@code --config}
 * @param codeDigest of Playhead's code and of any policies of the user's own
 * @param ownPolicies the digest of each such policy's jar, as {@code name=digest} with commas
 *     between
 */
public record RunRow(
    String run,
    int number,
    String command,
    String settings,
    String version,
    String codeDigest,
    String ownPolicies) {}
