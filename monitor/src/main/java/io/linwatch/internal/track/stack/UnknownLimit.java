package io.linwatch.internal.track.stack;

import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.stack.StackNode.Bottom;

/**
 * How many elements of unknown origin a {@link Bottom} may give up.
 *
 * @param limit the most that may be taken in this epoch
 * @param since when that was promised. A call invoked earlier may have had its element by then, so
 *     it is neither limited nor counted
 * @param mostTaken no bottom has given up more than so many
 */
record UnknownLimit(long limit, long since, long mostTaken) {
  boolean offers(Bottom bottom, BatchCall reader) {
    return reader.start < bottom.until && (reader.start <= since || bottom.taken < limit);
  }

  Bottom take(Bottom bottom, BatchCall reader) {
    return reader.start <= since ? bottom : new Bottom(bottom.taken + 1, bottom.until);
  }

  UnknownLimit afterRead() {
    return new UnknownLimit(limit, since, mostTaken + 1);
  }

  UnknownLimit bounded(long elements, long position) {
    return elements + mostTaken < 0
        ? this
        : new UnknownLimit(elements + mostTaken, position, mostTaken);
  }
}
