package io.linwatch.agent.internal.replica.run;

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.Site;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One interpreted call of a method. A long or a double takes two slots, of which one is null. */
@SuppressWarnings("NullAway.Init") // Nothing is read before enter().
final class MethodFrame {
  private static final int FEW_ARGUMENTS = 6;

  Run run;
  Slots slots;
  Body body;

  /** The application's instruction that made this call, if one did. */
  @Nullable Site caller;

  /** The variables, and then the stack. Slots that are not in use hold anything. */
  @Nullable Object[] values = {};

  private final @Nullable Object[] @Nullable [] argumentsByCount = new Object[FEW_ARGUMENTS][];

  int top;
  int pc;

  /** The first instruction that has not been counted as work. */
  private int uncounted;

  MethodFrame enter(Run run, Body body, @Nullable Site caller, @Nullable Object[] arguments) {
    this.run = run;
    this.body = body;
    this.caller = caller;
    slots = run.slots;
    int size = body.node.maxLocals + body.node.maxStack + 1;
    values = size <= values.length ? values : new Object[size];
    top = 0;
    pc = 0;
    uncounted = 0;
    for (int i = 0; i < arguments.length; i++) {
      values[top] = arguments[i];
      top += body.sizes[i];
    }
    top = body.node.maxLocals;
    return this;
  }

  /** An array for the arguments of one call from here. It is used again for the next. */
  @Nullable Object[] arguments(int count) {
    if (count >= FEW_ARGUMENTS) {
      return new Object[count];
    }
    @Nullable Object[] arguments = argumentsByCount[count];
    if (arguments == null) {
      arguments = new Object[count];
      argumentsByCount[count] = arguments;
    }
    return arguments;
  }

  /** The current instruction, unless it is the JDK's. */
  @Nullable Site site() {
    return body.owner.jdk ? null : body.sites[pc];
  }

  int operand() {
    return body.operands[pc];
  }

  /** Makes an instruction the next. */
  void jump(int target) {
    countWork();
    pc = target - 1;
    uncounted = target;
  }

  /** Work is counted by the straight stretch, which is cheaper than by the instruction. */
  void countWork() {
    run.work(pc - uncounted + 1);
  }

  /** Copies the top slots to below so many others. */
  void duplicate(int count, int below) {
    System.arraycopy(values, top - count - below, values, top - below, count + below);
    System.arraycopy(values, top, values, top - count - below, count);
    top += count;
  }

  void push(@Nullable Object value) {
    values[top++] = value;
  }

  void push(@Nullable Object value, int size) {
    values[top++] = value;
    if (size == 2) {
      values[top++] = null;
    }
  }

  void pushNumber(Object value) {
    push(value, value instanceof Long || value instanceof Double ? 2 : 1);
  }

  @Nullable Object peek() {
    return values[top - 1];
  }

  @Nullable Object pop() {
    return values[--top];
  }

  @Nullable Object pop(int size) {
    top -= size;
    return values[top];
  }

  Object popNumber() {
    return Objects.requireNonNull(pop(peek() == null ? 2 : 1));
  }

  int popInt() {
    return (Integer) Objects.requireNonNull(run.needed(pop()));
  }
}
