/** The cache's side of a replay: serves requests through a policy, and counts them. */
@Internal
package dev.playhead.replay.cache;

import dev.playhead.api.Internal;
