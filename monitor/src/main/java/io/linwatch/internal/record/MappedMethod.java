package io.linwatch.internal.record;

import io.linwatch.internal.mapping.Libraries;
import io.linwatch.internal.mapping.Mapping;
import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.specs.CapturedArgument;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.OperationType.Action;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.internal.values.Tuple;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A method's {@link Mapping}, laid out for the recording path. */
public final class MappedMethod {
  /** A call that may change anything. */
  public static final MappedMethod FORGET = new MappedMethod(Mapping.FORGET, Family.OWN, false);

  /** A call that stores null, which the specs take for "empty". */
  static final MappedMethod STORES_NULL = new MappedMethod(Mapping.FORGET, Family.OWN, false);

  public final Mapping mapping;
  public final Role role;
  public final Result result;
  public final boolean reads;
  public final boolean inserts;

  /** Whether the key is a set's element, which the spec wants as the argument. */
  public final boolean keyIsArgument;

  /** Whether the argument is a list of several. */
  public final boolean several;

  public final boolean keyed;

  /** Whether the call may put its key into the object. */
  public final boolean mayAddKey;

  /** Whether the result is a pair: what a function saw, and what it stored. */
  public final boolean pairResult;

  /** Whether the call may rightly take long. */
  public final boolean mayWait;

  final String operation;
  final int key;
  final boolean storesValue;
  final boolean recorded;

  /** Whether what the method returns is the result just as it is. */
  final boolean resultAsIs;

  /** How the call counts in {@link UnrecordedCalls}. */
  final long kind;

  /** What the call means instead for some arguments. Set before the site is shared. */
  MappedMethod @Nullable [] variants;

  /** For a {@code drainTo}, the removal of one element. Set before the site is shared. */
  public @Nullable MappedMethod perElement;

  /**
   * Whether {@link ExceptionLog} counts its calls from the start. Set before the site is shared.
   */
  boolean counted;

  /** Whether {@link UnusualCalls} has a part in recording it. */
  final boolean unusual;

  /** Whether it claims or frees something under a {@link ClaimSpec}. */
  final boolean claims;

  final boolean frees;
  private final int keyWidth;

  /** The method as reports name it; null if recorded by hand. Set before the site is shared. */
  @Nullable String signature;

  /** The number by which the advice names it. Set before the site is shared. */
  int number;

  /** The method's name, and that of the only one that is a part of its call, if there is one. */
  String name = "";

  @Nullable String actsThrough;

  /**
   * For a plain class, the parameters whose contents it may read. Set before the site is shared.
   */
  @Nullable BitSet captured;

  private final int[] arguments;
  private final @Nullable Object constant;

  /** Whether all the arguments come in an array, in place of the first. */
  private final boolean spread;

  public MappedMethod(Mapping mapping, Family family, boolean spread) {
    this.mapping = mapping;
    this.spread = spread;
    role = mapping.role();
    result = mapping.result();
    operation = mapping.operation();
    constant = mapping.constant();
    OperationType type = mapping.type();
    reads = mapping.reads();
    inserts = type != null && type.inserts();
    keyIsArgument = family == Family.SET && mapping.arguments().size() == 1;
    key = keyIsArgument ? mapping.arguments().get(0) : mapping.key();
    arguments =
        keyIsArgument ? new int[0] : mapping.arguments().stream().mapToInt(i -> i).toArray();
    several = arguments.length > 1;
    storesValue = arguments.length > 0 && type != null && type.stores();
    keyed = key >= 0;
    recorded = mapping.recorded();
    keyWidth = mapping.keyWidth();
    frees = family == Family.CLAIMS && type != null && type.action() == Action.DELETE;
    claims = family == Family.CLAIMS && type != null && !frees;
    unusual =
        claims || frees || mapping.later() || result == Result.DRAINED || result == Result.LOADED;
    resultAsIs =
        result == Result.LITERAL
            || ((result == Result.VALUE || result == Result.PRIMITIVE)
                && !mapping.unwraps()
                && mapping.empty() == null);
    pairResult = result == Result.COMPUTED && type != null && type.returns() == Returns.OLD_AND_NEW;
    mayAddKey =
        !reads
            && (type == null
                || (type.action() != Action.DELETE && type.action() != Action.REPLACE));
    mayWait = mapping.blocking();
    kind = mapping.takes() && mayWait ? UnrecordedCalls.TAKER : UnrecordedCalls.OTHER;
  }

  @Nullable Object key(@Nullable Object a0, @Nullable Object a1, @Nullable Object a2) {
    if (keyWidth == 1) {
      return key < 0 ? null : pick(key, a0, a1, a2);
    }
    @Nullable Object[] parts = new Object[keyWidth];
    for (int i = 0; i < keyWidth; i++) {
      parts[i] = pick(key + i, a0, a1, a2);
    }
    return Tuple.of(parts);
  }

  /** See {@link Libraries#variants}. */
  MappedMethod variant(MappedMethod[] others, @Nullable Object a1, @Nullable Object a2) {
    if (others.length == 1) {
      return Boolean.TRUE.equals(a2) ? others[0] : this;
    }
    return a1 != null ? this : others[a2 == null ? 0 : 1];
  }

  @Nullable Object argument(@Nullable Object a0, @Nullable Object a1, @Nullable Object a2) {
    if (!several) {
      return arguments.length == 0 ? constant : argument(arguments[0], a0, a1, a2);
    }
    @Nullable Object[] all = new Object[arguments.length];
    for (int i = 0; i < all.length; i++) {
      all[i] = argument(arguments[i], a0, a1, a2);
    }
    return Arrays.asList(all);
  }

  private @Nullable Object argument(
      int index, @Nullable Object a0, @Nullable Object a1, @Nullable Object a2) {
    Object given = pick(index, a0, a1, a2);
    return captured != null && captured.get(index) ? CapturedArgument.of(given) : given;
  }

  /** Whether the value that the call would store is null. */
  boolean storesNull(@Nullable Object a0, @Nullable Object a1, @Nullable Object a2) {
    return storesValue && pick(arguments[arguments.length - 1], a0, a1, a2) == null;
  }

  @Nullable Object pick(int index, @Nullable Object a0, @Nullable Object a1, @Nullable Object a2) {
    if (spread) {
      return a0 == null ? null : ((Object[]) a0)[index];
    }
    return index == 0 ? a0 : index == 1 ? a1 : a2;
  }
}
