/** Tells which requests ask for the same bytes. Nothing here knows of titles or positions. */
@Internal
package dev.playhead.objects;

import dev.playhead.api.Internal;
