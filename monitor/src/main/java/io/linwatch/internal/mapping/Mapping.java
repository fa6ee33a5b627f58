package io.linwatch.internal.mapping;

import io.linwatch.internal.mapping.MethodRule.Thrown;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.spec.Spec;
import java.util.EmptyStackException;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a call of one method means.
 *
 * @param role how the call is treated
 * @param operation the spec's operation, interned
 * @param type what the operation is; null unless it is one of a built-in spec
 * @param key the index of the parameter that is the key, or -1
 * @param arguments the indexes of the parameters that make up the argument
 * @param constant the argument, where the method's name implies it
 * @param result how to read what the method returns
 * @param blocking whether the call may rightly wait for another
 * @param empty the text of a result that stands for empty
 * @param unwraps whether the method returns its value in an Optional
 * @param exceptions the user's meanings for exceptions
 * @param keyWidth how many parameters, from the key's, make up the key
 * @param later whether the call ends only when the future that it returns completes
 */
public record Mapping(
    Role role,
    String operation,
    @Nullable OperationType type,
    int key,
    List<Integer> arguments,
    @Nullable Object constant,
    Result result,
    boolean blocking,
    @Nullable String empty,
    boolean unwraps,
    Map<String, Thrown> exceptions,
    int keyWidth,
    boolean later) {

  /** How a call is treated. */
  public enum Role {
    /** It is an operation of the spec. */
    OPERATION,
    /** It may change anything. */
    FORGET,
    /** It removes everything that was there throughout the call. */
    CLEAR,
    /** It hands out a view, through which the object may be changed later. */
    VIEW,
    /** It changes nothing, and neither do the unknown methods that it calls. */
    QUIET,
    /** It acts only through other watched methods, which count as if called directly. */
    TRANSPARENT
  }

  /** How to read what a method returns. */
  public enum Result {
    /** It says nothing. */
    NONE,
    /** An element or value; null or an empty Optional is "empty". */
    VALUE,
    /** The same in a primitive, for which no "empty" is known. */
    PRIMITIVE,
    /** A boolean or a count. */
    LITERAL,
    /** An array or list of values. */
    VALUES,
    /** False, zero or null means that the call had no effect; anything else says no more. */
    SUCCESS,
    /** The same, unless the function that it was given has changed the object. */
    OWN_SUCCESS,
    /** A value, or null if the call had no effect. */
    VALUE_OR_NO_EFFECT,
    /** What a {@code compute} call stored, to be read with what its function saw. */
    COMPUTED,
    /** What a cache held or has just loaded. The loader may throw anything. */
    LOADED,
    /** A value that was stored in several parameters, and is now the fields of one object. */
    FIELDS,
    /** A permit, or null or an empty Optional for a refusal. */
    HANDLE,
    /** Anything but null stands for true. */
    PRESENT,
    /** True means that the call took effect. False does not tell. */
    TRUE_OR_UNKNOWN,
    /** How many elements it has moved to the collection that it was given. */
    DRAINED,
    /** As it is, for a user's spec. */
    RAW,
    /** The same, and an exception is a result too. */
    RAW_OR_THROWN,
    /** It does not tell whether the call took effect. */
    UNKNOWN
  }

  /** A call that may change anything. */
  public static final Mapping FORGET = only(Role.FORGET, Result.NONE);

  /** The same, but one that says whether it changed anything. */
  static final Mapping FORGET_IF_CHANGED = only(Role.FORGET, Result.SUCCESS);

  /** The same, but one that does not answer for what its function did. */
  static final Mapping FORGET_IF_CHANGED_ITSELF = only(Role.FORGET, Result.OWN_SUCCESS);

  /** A call that may change anything, and returns what it removed, or null. */
  static final Mapping FORGET_IF_PRESENT = only(Role.FORGET, Result.VALUE_OR_NO_EFFECT);

  static final Mapping CLEAR = only(Role.CLEAR, Result.NONE);
  static final Mapping VIEW = only(Role.VIEW, Result.NONE);

  /** A call after which the object may change unseen, at any time. */
  public static final Mapping ESCAPES = only(Role.VIEW, Result.UNKNOWN);

  public static final Mapping QUIET = only(Role.QUIET, Result.NONE);
  public static final Mapping TRANSPARENT = only(Role.TRANSPARENT, Result.NONE);

  public Mapping {
    operation = operation.intern();
  }

  /** A mapping whose key, if any, is one parameter, and whose call ends when the method returns. */
  Mapping(
      Role role,
      String operation,
      @Nullable OperationType type,
      int key,
      List<Integer> arguments,
      @Nullable Object constant,
      Result result,
      boolean blocking,
      @Nullable String empty,
      boolean unwraps,
      Map<String, Thrown> exceptions) {
    this(
        role,
        operation,
        type,
        key,
        arguments,
        constant,
        result,
        blocking,
        empty,
        unwraps,
        exceptions,
        1,
        false);
  }

  /** An operation that is only a part of a call, and has no result unless it removes an element. */
  public static Mapping part(OperationType type) {
    return new Mapping(
        Role.OPERATION,
        type.name(),
        type,
        type.keyed() ? 0 : -1,
        type.keyed() || type.argument() != Argument.VALUE ? List.of() : List.of(0),
        null,
        type.removes() ? Result.VALUE : Result.NONE,
        false,
        null,
        false,
        Map.of());
  }

  private static Mapping only(Role role, Result result) {
    return new Mapping(
        role, MethodRule.FORGET, null, -1, List.of(), null, result, false, null, false, Map.of());
  }

  /** An operation that is recorded by hand, with its key, argument and result as they are. */
  public static Mapping byHand(Spec<?> spec, String operation) {
    return new Mapping(
        Role.OPERATION,
        operation,
        spec instanceof BuiltIn<?> builtIn ? builtIn.type(operation) : null,
        -1,
        List.of(),
        null,
        Result.RAW,
        BuiltIns.waits(spec, operation),
        null,
        false,
        Map.of());
  }

  /** A method of a class that is its own spec. */
  public static Mapping replayed(Signature method) {
    return new Mapping(
        Role.OPERATION,
        method.name(),
        null,
        -1,
        IntStream.range(0, method.parameters().size()).boxed().toList(),
        null,
        Result.RAW,
        method.interruptible(),
        null,
        false,
        Map.of());
  }

  /** Whether the call changes nothing. */
  public boolean reads() {
    return !recorded() || (type != null && type.reads());
  }

  /** Whether it removes the next element, so that an unseen call can be modelled as a take. */
  public boolean takes() {
    return type != null && type.removes() && type.end() == OperationType.End.FRONT;
  }

  /** Whether "empty" can be its result. For a user's spec, the operation's name must say. */
  public boolean mayFindEmpty() {
    return type != null ? !type.waits() : !operation.startsWith("take");
  }

  /** Whether calls are put in the buffer at all. */
  public boolean recorded() {
    return role == Role.OPERATION || role == Role.FORGET || role == Role.CLEAR;
  }

  /** What the user has said that an exception means, if anything. */
  public @Nullable Thrown declared(Throwable thrown) {
    for (Class<?> each = thrown.getClass();
        each != null && !exceptions.isEmpty();
        each = each.getSuperclass()) {
      Thrown meaning =
          exceptions.getOrDefault(each.getName(), exceptions.get(each.getSimpleName()));
      if (meaning != null) {
        return meaning;
      }
    }
    return null;
  }

  /**
   * What an exception says about its call.
   *
   * @param givenNull whether the key or the argument was null
   */
  public Thrown meaningOf(Throwable thrown, boolean givenNull) {
    Thrown declared = declared(thrown);
    if (declared != null) {
      return declared;
    }
    if (role != Role.OPERATION
        || result == Result.LOADED
        || result == Result.COMPUTED
        || result == Result.UNKNOWN) {
      // A bulk call may be half done, and a function may throw anything.
      return Thrown.UNKNOWN;
    }
    if (thrown instanceof InterruptedException
        || thrown instanceof TimeoutException
        || thrown instanceof UnsupportedOperationException
        || (thrown instanceof NullPointerException && givenNull)) {
      return Thrown.NO_EFFECT;
    }
    if ((thrown instanceof NoSuchElementException || thrown instanceof EmptyStackException)
        && mayFindEmpty()
        && (result == Result.VALUE || result == Result.PRIMITIVE || result == Result.RAW)) {
      return Thrown.EMPTY;
    }
    if (thrown instanceof IllegalStateException
        && type != null
        && type.inserts()
        && String.valueOf(thrown.getMessage()).endsWith(" full")) {
      // The JDK's bounded queues and deques refuse an add so.
      return type.offers() ? Thrown.REFUSED : Thrown.NO_EFFECT;
    }
    return Thrown.UNKNOWN;
  }

  Mapping mayWait() {
    return new Mapping(
        role,
        operation,
        type,
        key,
        arguments,
        constant,
        result,
        true,
        empty,
        unwraps,
        exceptions,
        keyWidth,
        later);
  }

  Mapping endingLater() {
    return new Mapping(
        role,
        operation,
        type,
        key,
        arguments,
        constant,
        result,
        true,
        empty,
        unwraps,
        exceptions,
        keyWidth,
        true);
  }

  Mapping taking(int first, int width, List<Integer> indexes) {
    return new Mapping(
        role,
        operation,
        type,
        first,
        indexes,
        constant,
        result,
        blocking,
        empty,
        unwraps,
        exceptions,
        width,
        later);
  }

  Mapping returning(Result other) {
    return new Mapping(
        role,
        operation,
        type,
        key,
        arguments,
        constant,
        other,
        blocking,
        empty,
        unwraps,
        exceptions,
        keyWidth,
        later);
  }

  Mapping withConstant(Object constant) {
    return new Mapping(
        role,
        operation,
        type,
        key,
        List.of(),
        constant,
        result,
        blocking,
        empty,
        unwraps,
        exceptions,
        keyWidth,
        later);
  }

  /** This mapping, with whatever the user's rule says in place of the usual. */
  Mapping under(MethodRule rule) {
    return new Mapping(
        role,
        operation,
        type,
        rule.key() == null ? key : rule.key(),
        rule.arguments() != null
            ? rule.arguments()
            : keyWidth == 1
                ? arguments.stream().map(index -> index + rule.keyWidth() - 1).toList()
                : arguments,
        constant,
        result == Result.PRIMITIVE && rule.empty() != null ? Result.VALUE : result,
        blocking,
        rule.empty(),
        unwraps,
        rule.exceptions(),
        rule.key() == null ? keyWidth : rule.keyWidth(),
        later);
  }
}
