package io.linwatch.internal.track.priority;

/**
 * A stretch of time in which an element that has since been taken was surely held. It includes the
 * moment just before each position after {@code from}, up to {@code to}.
 *
 * <p>Let enqueue(1) and enqueue(5) respond, dequeue A begin, and then dequeue B begin and return 1.
 * If A returns 5, it must go after B's invocation, since 1 was surely held until then.
 */
record HeldSpan(Object value, long key, long from, long to) {}
