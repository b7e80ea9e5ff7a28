package dev.playhead.online;

import java.util.List;

/**
 * What an {@link OnlineCache} has decided for one request.
 *
 * @param hit the object was in the cache
 * @param store whether it was not, and is now to be stored
 * @param evicted the keys to delete before that. There may be some although the object is not
 *     stored, and they include its own key if an older version goes.
 */
public record Decision(boolean hit, boolean store, List<String> evicted) {}
