/**
 * Policies that follow viewers through videos. They share the terms of the papers on media caching:
 *
 * <ul>
 *   <li>A <em>stream</em> is one viewer who reads a video's blocks in order.
 *   <li>An <em>interval</em> is the blocks between two neighbouring streams on a video. The one
 *       ahead is its <em>leader</em>, and the one behind its <em>follower</em>, which hits if the
 *       interval is cached.
 *   <li>A <em>video</em> is a single file. Where a title has several renditions, each is such a
 *       video, unless the policy is a {@link dev.playhead.policy.stream.TitlePolicy} and says
 *       otherwise.
 * </ul>
 */
@Internal
package dev.playhead.policy.stream;

import dev.playhead.api.Internal;
