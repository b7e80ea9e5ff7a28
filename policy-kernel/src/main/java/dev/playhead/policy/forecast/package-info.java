/** Playhead's own policy, which docs/forecast.md describes. */
@Internal
package dev.playhead.policy.forecast;

import dev.playhead.api.Internal;
