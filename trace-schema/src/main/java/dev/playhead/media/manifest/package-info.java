/** Reads HLS playlists and DASH manifests, and finds the segment that a URL names in them. */
@Internal
package dev.playhead.media.manifest;

import dev.playhead.api.Internal;
