/**
 * What runs on the application's threads: from an intercepted call to two events in a buffer.
 *
 * <p><b>Order.</b> A call is offered to its stream's buffer before it runs, and again after. Each
 * offer is a compare-and-set, so the buffer's order is a true real-time order and no clock is read.
 *
 * <p><b>Gaps.</b> A call that is not recorded runs only while its {@link
 * io.linwatch.internal.record.EventStream} is closed, and a response is recorded only if the stream
 * is open after the call. So no recorded response reflects an unrecorded call, unless the checker
 * has since opened the stream, and so knows of the gap.
 *
 * <p><b>Recursion.</b> This code may run inside any JDK collection, during class loading too. Until
 * {@code CallStack.busy} is set, and on the path taken while it is, it uses no lambda, no
 * collection and no class that the agent has not loaded beforehand.
 */
@NullMarked
package io.linwatch.internal.record;

import org.jspecify.annotations.NullMarked;
