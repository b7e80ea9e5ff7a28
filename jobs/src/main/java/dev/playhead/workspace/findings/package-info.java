/** What ingests have found, as values and as the sentences that are made from them. */
@Internal
package dev.playhead.workspace.findings;

import dev.playhead.api.Internal;
