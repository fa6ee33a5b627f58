package io.linwatch.internal.check.priority;

import io.linwatch.internal.check.batch.BatchCall;

/**
 * A stretch of time in which an element that has since been taken was surely held. It includes the
 * moment just before each position after {@code from}, up to {@code to}.
 *
 * @param taker the call that took the element
 */
record HeldSpan(BatchCall taker, Object value, long key, long from, long to) {}
