/**
 * The symbolic possibilities of a stack. {@code StackPossibilities} states the invariant, and
 * {@code StackNode} is the contents. A pop goes through {@code PopFastPath} if it can; otherwise
 * {@code PopSearch} finds the moments at which it may have taken effect, and {@code PopPlacement}
 * what follows from each.
 */
@NullMarked
package io.linwatch.internal.track.stack;

import org.jspecify.annotations.NullMarked;
