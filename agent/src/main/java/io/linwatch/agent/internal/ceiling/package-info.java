/** Keeps recording and checking within {@code overhead}, by pausing whole classes in turn. */
@NullMarked
package io.linwatch.agent.internal.ceiling;

import org.jspecify.annotations.NullMarked;
