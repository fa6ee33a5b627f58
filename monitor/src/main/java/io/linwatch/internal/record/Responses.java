package io.linwatch.internal.record;

import io.linwatch.internal.history.Threw;
import io.linwatch.internal.mapping.ExceptionKind;
import io.linwatch.internal.mapping.Getter;
import io.linwatch.internal.mapping.Mapping;
import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.mapping.MethodRule.Thrown;
import io.linwatch.internal.mapping.Plan;
import io.linwatch.internal.mapping.Sizes;
import io.linwatch.internal.specs.Snapshot;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads what a method returned or threw as the response to its call, on the caller's thread. */
final class Responses {
  /** A microsecond or two, on top of a bulk call. */
  private static final int LONGEST_WALK = 1024;

  private Responses() {}

  /** Records the response to an operation. */
  static void operation(
      RecordedCall call,
      @Nullable FunctionWrapper spy,
      boolean givenNull,
      @Nullable Object returned,
      @Nullable Throwable thrown) {
    MappedMethod site = call.method;
    if (thrown != null) {
      threw(call, givenNull, thrown);
    } else if (site.resultAsIs || site.result == Result.NONE) {
      call.stream.respond(call, RecordedCall.RETURNED, site.resultAsIs ? returned : null);
    } else {
      returned(call, spy, returned);
    }
  }

  private static void returned(
      RecordedCall call, @Nullable FunctionWrapper spy, @Nullable Object returned) {
    byte ending = RecordedCall.RETURNED;
    Object result = null;
    switch (call.method.result) {
      case SUCCESS -> ending = nothing(returned) ? RecordedCall.NO_EFFECT : ending;
      case VALUE_OR_NO_EFFECT -> {
        result = value(call.method.mapping, returned);
        ending = result == null ? RecordedCall.NO_EFFECT : ending;
      }
      case VALUE, PRIMITIVE -> result = value(call.method.mapping, returned);
      case VALUES -> result = list(returned);
      case RAW -> result = returned;
      case LOADED -> {
        result = returned;
        ending = spy != null && !spy.ran && returned != null ? RecordedCall.ONLY_READ : ending;
      }
      case FIELDS -> {
        result = returned == null ? null : Getter.fields(returned);
        ending = returned != null && result == null ? RecordedCall.UNKNOWN_EFFECT : ending;
      }
      case PRESENT -> result = returned != null;
      case TRUE_OR_UNKNOWN -> ending = nothing(returned) ? RecordedCall.UNKNOWN_EFFECT : ending;
      case HANDLE -> {
        Object handle = value(call.method.mapping, returned);
        result = handle != null;
        ending =
            handle == null || Handles.releaseIsSeen(call.stream.target.binding, handle)
                ? ending
                : RecordedCall.UNKNOWN_EFFECT;
      }
      case RAW_OR_THROWN -> result = Snapshot.capture(returned);
      case COMPUTED -> {
        result = spy == null ? FunctionWrapper.AMBIGUOUS : spy.explain(returned);
        if (result == FunctionWrapper.AMBIGUOUS) {
          ending = RecordedCall.UNKNOWN_EFFECT;
          result = null;
        } else if (spy != null && !spy.ran && !call.method.pairResult) {
          ending = RecordedCall.ONLY_READ;
        }
      }
      default -> ending = RecordedCall.UNKNOWN_EFFECT;
    }
    call.stream.respond(call, ending, result);
  }

  private static void threw(RecordedCall call, boolean givenNull, Throwable thrown) {
    MappedMethod site = call.method;
    Thrown meaning = site.mapping.meaningOf(thrown, givenNull);
    if (site.claims && (meaning != Thrown.UNKNOWN || !ExceptionKind.mayShowRace(thrown))) {
      // Whatever its class, it tells the caller that it has got nothing.
      meaning = Thrown.NO_EFFECT;
    } else if (site.frees && meaning != Thrown.NO_EFFECT) {
      meaning = Thrown.UNKNOWN;
    }
    if (site.operation.equals("return")
        && thrown.getClass() == IllegalStateException.class
        && site.mapping.exceptions().isEmpty()
        && disowns(call.stream.target, thrown)) {
      call.stream.respond(call, RecordedCall.DISOWNED, null);
    } else if (site.result == Result.RAW_OR_THROWN
        && site.mapping.exceptions().isEmpty()
        && thrown instanceof Exception
        && !(thrown instanceof InterruptedException)) {
      call.stream.respond(call, RecordedCall.RETURNED, new Threw(thrown.getClass().getName()));
    } else if (meaning == Thrown.EMPTY && site.mapping.mayFindEmpty()) {
      call.stream.respond(call, RecordedCall.RETURNED, null);
    } else if (meaning == Thrown.REFUSED && site.result == Result.LITERAL) {
      call.stream.respond(call, RecordedCall.RETURNED, false);
    } else {
      call.stream.respond(
          call,
          meaning == Thrown.UNKNOWN ? RecordedCall.UNKNOWN_EFFECT : RecordedCall.NO_EFFECT,
          null);
    }
  }

  /**
   * The well-known pools document that exception for an object that is not out, and for nothing
   * else.
   */
  private static boolean disowns(Target target, Throwable thrown) {
    Plan plan = target.binding.plan;
    StackTraceElement[] frames =
        plan.basis() == Plan.Basis.KNOWN ? thrown.getStackTrace() : new StackTraceElement[0];
    return frames.length > 0 && plan.subject().is(frames[0].getClassName());
  }

  /** Ends any other call: one that may have handed out a view, or changed anything. */
  static void other(Frame frame, @Nullable Object returned, @Nullable Throwable thrown) {
    Target target = frame.target;
    if (target == null) {
      return;
    }
    boolean view =
        frame.site.role == Role.VIEW
            || (frame.viewInside
                && (returned instanceof Iterable
                    || returned instanceof Iterator
                    || returned instanceof Map
                    || returned instanceof Map.Entry));
    if (view && returned != null) {
      RemoveIf.noteView(target, frame.site.name, returned);
    }
    if (view
        && returned != null
        && !target.refersTo(returned)
        && !target.binding.plan.options().readOnlyViews()
        && !target.binding.seesThrough.test(returned.getClass())) {
      target.views.escaped(returned);
    }
    if (frame.registration.parts != null) {
      unmodelled(target, frame, frame.registration.parts, returned, thrown);
    }
  }

  /** Records the end of a call that may have changed anything. Its result bounds what is left. */
  private static void unmodelled(
      Target target,
      Frame frame,
      Registration[] parts,
      @Nullable Object returned,
      @Nullable Throwable thrown) {
    MappedMethod site = frame.site;
    byte ending = RecordedCall.RETURNED;
    long left = Sizes.UNKNOWN;
    if (site == MappedMethod.STORES_NULL
        && (thrown instanceof NullPointerException
            || thrown instanceof IllegalArgumentException
            || thrown instanceof UnsupportedOperationException
            || Boolean.FALSE.equals(returned))) {
      ending = RecordedCall.NO_EFFECT;
    } else if (site == MappedMethod.STORES_NULL) {
      // From now on a null result may be an element.
      target.views.escaped(site);
    } else if (thrown == null && changedNothing(frame, returned)) {
      ending = RecordedCall.NO_EFFECT;
    } else if (thrown == null && site.role == Role.CLEAR) {
      left = 0;
    } else {
      left = target.quickSize(LONGEST_WALK);
    }
    Drained drained =
        site.perElement == null || thrown != null || ending != RecordedCall.RETURNED
            ? null
            : Drained.of(frame.kept, frame.sizeBefore, returned, left);
    for (Registration part : parts) {
      part.respond(ending, drained != null ? drained : left);
    }
  }

  private static boolean changedNothing(Frame frame, @Nullable Object returned) {
    Result result = frame.site.result;
    if (result == Result.SUCCESS
        || result == Result.DRAINED
        || (result == Result.OWN_SUCCESS && !frame.changedInside)) {
      return nothing(returned);
    }
    return result == Result.VALUE_OR_NO_EFFECT && returned == null;
  }

  private static @Nullable Object value(Mapping mapping, @Nullable Object returned) {
    if (mapping.unwraps() && returned instanceof Optional<?> optional) {
      return optional.orElse(null);
    }
    String empty = mapping.empty();
    boolean printable =
        empty != null
            && (returned instanceof Number
                || returned instanceof String
                || returned instanceof Boolean
                || returned instanceof Character
                || returned instanceof Enum);
    return printable && String.valueOf(returned).equals(empty) ? null : returned;
  }

  private static boolean nothing(@Nullable Object returned) {
    return returned == null
        || (returned instanceof Boolean changed && !changed)
        || (returned instanceof Integer count && count == 0);
  }

  /** A copy, since the caller may change what it was given. */
  private static @Nullable Object list(@Nullable Object returned) {
    if (returned instanceof Collection<?> collection) {
      return new ArrayList<@Nullable Object>(collection);
    }
    if (returned == null || !returned.getClass().isArray()) {
      return returned;
    }
    List<@Nullable Object> items = new ArrayList<>();
    for (int i = 0; i < Array.getLength(returned); i++) {
      items.add(Array.get(returned, i));
    }
    return items;
  }
}
