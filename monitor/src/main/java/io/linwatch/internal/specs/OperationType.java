package io.linwatch.internal.specs;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What one operation of a built-in spec is. Mapping, tracking, shrinking and wording all read this,
 * and none of them goes by an operation's name.
 *
 * <p>A spec declares its operations with the package-private methods, each of which gives a copy.
 */
public final class OperationType {
  /** What an operation is for. */
  public enum Action {
    /** It only looks: a linearizable history stays so when such a call is left out. */
    READ,
    /** It puts its argument into a queue, a stack or a deque. */
    INSERT,
    /** It takes the next element out of a queue, a stack or a deque, and returns it. */
    REMOVE,
    /** It may make its last argument the value of its key. */
    STORE,
    /** The same, but only if the key has a value already. */
    REPLACE,
    /** It may remove a given key of a map, or a given element of a set. */
    DELETE,
    /** It may change the state in any other way. */
    UPDATE
  }

  /** Where an operation of a collection acts. A stack's top is its front. */
  public enum End {
    FRONT,
    BACK,
    NONE
  }

  /** What an operation takes, apart from its key. */
  public enum Argument {
    NONE,
    VALUE,
    /** A list of two values. */
    PAIR,
    /** A whole number. A Java method that takes none means 1, or -1 if its name says decrement. */
    AMOUNT
  }

  /** What an operation returns. */
  public enum Returns {
    /** Nothing. A Java method that returns false for it has failed, and had no effect. */
    NOTHING,
    /** Nothing, and it cannot fail: false from a Java method means something else. */
    IGNORED,
    BOOLEAN,
    /** A whole number that the spec works out, such as a count. The spec gives it as a Long. */
    NUMBER,
    /** An element, a key or a value; null stands for empty or absent. */
    VALUE,
    /** A list of values. */
    VALUES,
    /** A list of what the application's function was given, and what it chose. */
    OLD_AND_NEW
  }

  private final String name;
  private final Action action;
  private final Argument argument;
  private final Returns returns;
  private Effect effect;
  private End end = End.NONE;
  private boolean keyed;
  private boolean waits;
  private String withoutResult;
  private List<String> methods = List.of();

  private OperationType(String name, Action action, Argument argument, Returns returns) {
    this.name = name;
    this.action = action;
    this.argument = argument;
    this.returns = returns;
    effect = action == Action.READ ? Effect.READS : Effect.CHANGES;
    withoutResult = name;
  }

  static OperationType declare(String name, Action action, Argument argument, Returns returns) {
    return new OperationType(name, action, argument, returns);
  }

  /** An insertion that blocks while the collection is full. */
  static OperationType adding(String name, End end) {
    return declare(name, Action.INSERT, Argument.VALUE, Returns.NOTHING).at(end);
  }

  /** An insertion that returns false if the collection is full. */
  static OperationType offering(String name, End end) {
    return declare(name, Action.INSERT, Argument.VALUE, Returns.BOOLEAN)
        .at(end)
        .with(Effect.CHANGES_IF_TRUE);
  }

  /** A removal that returns null if the collection is empty. */
  static OperationType polling(String name, End end) {
    return declare(name, Action.REMOVE, Argument.NONE, Returns.VALUE)
        .at(end)
        .with(Effect.CHANGES_IF_PRESENT);
  }

  /** A removal that blocks while the collection is empty. */
  static OperationType taking(String name, End end) {
    return declare(name, Action.REMOVE, Argument.NONE, Returns.VALUE).at(end).waiting();
  }

  /** A look at the next element, which returns null if the collection is empty. */
  static OperationType peeking(String name, End end) {
    return declare(name, Action.READ, Argument.NONE, Returns.VALUE).at(end);
  }

  private OperationType at(End end) {
    return changed(copy -> copy.end = end);
  }

  /** Says more than the default: {@code READS} for a read, and {@code CHANGES} for the rest. */
  OperationType with(Effect effect) {
    return changed(copy -> copy.effect = effect);
  }

  OperationType onKey() {
    return changed(copy -> copy.keyed = true);
  }

  OperationType waiting() {
    return changed(copy -> copy.waits = true);
  }

  /** Sets {@link #withoutResult()}. */
  OperationType orElse(String operation) {
    return changed(copy -> copy.withoutResult = operation);
  }

  /** Sets {@link #methods()}, which are separated by spaces here. */
  OperationType alias(String names) {
    return changed(copy -> copy.methods = List.of(names.split(" ")));
  }

  private OperationType changed(Consumer<OperationType> change) {
    OperationType copy = new OperationType(name, action, argument, returns);
    copy.effect = effect;
    copy.end = end;
    copy.keyed = keyed;
    copy.waits = waits;
    copy.withoutResult = withoutResult;
    copy.methods = methods;
    change.accept(copy);
    return copy;
  }

  public String name() {
    return name;
  }

  public Action action() {
    return action;
  }

  public Argument argument() {
    return argument;
  }

  public Returns returns() {
    return returns;
  }

  public Effect effect() {
    return effect;
  }

  public End end() {
    return end;
  }

  /** Whether it needs a key, which is a Java method's first parameter. */
  public boolean keyed() {
    return keyed;
  }

  /** Whether it waits for an element or a permit, rather than say that there is none. */
  public boolean waits() {
    return waits;
  }

  /** The operation that does the same and returns nothing, or this one if the spec has none. */
  public String withoutResult() {
    return withoutResult;
  }

  /**
   * The Java methods that usually stand for it, as in {@code poll/0}. One that has the operation's
   * own name in camel case need not be listed.
   */
  public List<String> methods() {
    return methods;
  }

  public boolean reads() {
    return action == Action.READ;
  }

  public boolean inserts() {
    return action == Action.INSERT;
  }

  public boolean removes() {
    return action == Action.REMOVE;
  }

  /** Whether it is an insertion that gives up, rather than wait for room. */
  public boolean offers() {
    return inserts() && returns == Returns.BOOLEAN;
  }

  /** Whether it may make its last argument an element, or the value of its key. */
  public boolean stores() {
    return inserts() || action == Action.STORE || action == Action.REPLACE;
  }

  /** Whether the spec looks at what it returns. */
  public boolean hasResult() {
    return returns != Returns.NOTHING && returns != Returns.IGNORED;
  }

  /** Whether a call of this type is known to be an offer that found no room. */
  public boolean refused(Operation call) {
    return offers() && call.status() == Status.OK && Boolean.FALSE.equals(call.result());
  }

  /** Whether a call of this type is known to have found its collection empty. */
  public boolean foundEmpty(Operation call) {
    return end != End.NONE
        && !inserts()
        && !waits
        && call.status() == Status.OK
        && call.result() == null;
  }

  /** The element that a call of this type to a collection adds, or is known to return. */
  public @Nullable Object element(Operation call) {
    return inserts() ? call.argument() : call.status() == Status.OK ? call.result() : null;
  }

  @Override
  public String toString() {
    return name;
  }
}
