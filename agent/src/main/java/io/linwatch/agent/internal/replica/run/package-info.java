/**
 * Replays a call on a replica, by interpreting its bytecode and the JDK's.
 *
 * <p><b>No code of the application's ever runs.</b> The interpreter can write only to an {@link
 * io.linwatch.agent.internal.replica.heap.Obj}, takes no monitor, initialises no class, and stops
 * at any native method. The only real code that it calls with the application's data is in {@code
 * ValueCalls}: methods of the JDK's immutable values, given such values and copies of arrays.
 */
@NullMarked
package io.linwatch.agent.internal.replica.run;

import org.jspecify.annotations.NullMarked;
