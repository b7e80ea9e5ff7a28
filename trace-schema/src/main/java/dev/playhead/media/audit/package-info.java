/** Checks the readings of URLs against what all clients did, title by title. */
@Internal
package dev.playhead.media.audit;

import dev.playhead.api.Internal;
