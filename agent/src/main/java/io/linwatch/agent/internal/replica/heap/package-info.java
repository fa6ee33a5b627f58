/** The replica's objects. They are plain data, and only they can be written to. */
@NullMarked
package io.linwatch.agent.internal.replica.heap;

import org.jspecify.annotations.NullMarked;
