/** Fits distributions to what was measured, allowing for rounding, censoring and chance. */
@Internal
package dev.playhead.characterize.fit;

import dev.playhead.api.Internal;
