/** The tracker for deques, which uses a queue's or a stack's for as long as the calls allow. */
@NullMarked
package io.linwatch.internal.track.deque;

import org.jspecify.annotations.NullMarked;
