package io.linwatch.internal.offline;

import static io.linwatch.internal.format.FileValues.brief;
import static io.linwatch.internal.offline.EventRules.isTransaction;
import static io.linwatch.internal.offline.EventRules.pair;

import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.Event;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.MultiRegisterSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.RegisterSpec;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns a file's events into calls of its spec. It gives each independent key an object of its own,
 * names every transaction alike, and leaves out reads of null if the user asks for that.
 */
final class Dialect {
  /** The object that a key stands for. */
  record Key(@Nullable Object value) {
    @Override
    public String toString() {
      return "key " + brief(value);
    }
  }

  final Spec<?> spec;
  final IndependentKeys keys;
  private final boolean keysGuessed;
  private final boolean ignoreNilReads;
  private final boolean transactions;
  private final MissingValues missing;
  private final @Nullable GuessedValues guessed;

  /** The translated invocations of the calls that are running. */
  private final IdentityHashMap<Operation, Event> running = new IdentityHashMap<>();

  private boolean sawNilRead;

  private Dialect(Spec<?> spec, IndependentKeys keys, Reading reading, boolean guessed) {
    this.spec = spec;
    this.keys = keys;
    this.keysGuessed = reading.independent() == null;
    this.ignoreNilReads = reading.ignoreNilReads();
    this.transactions = spec instanceof MultiRegisterSpec;
    this.missing = new MissingValues(spec);
    this.guessed = guessed ? new GuessedValues((BuiltIn<?>) spec) : null;
  }

  /** The dialect of a history that begins with these events. */
  static Dialect of(Spec<?> spec, Reading reading, boolean guessed, List<Event> sample) {
    IndependentKeys keys =
        reading.independent() == null
            ? IndependentKeys.in(sample, spec)
            : reading.independent() ? IndependentKeys.YES : IndependentKeys.NO;
    Dialect dialect = new Dialect(spec, keys, reading, guessed);
    sample.forEach(dialect.missing::see);
    dialect.missing.check();
    return dialect;
  }

  /** Whether a call's value is a transaction, with or without a key, whatever the call's name. */
  static boolean holdsTransaction(Operation call) {
    List<?> pair = pair(call.argument());
    return (isTransaction(call.argument()) && !List.of().equals(call.argument()))
        || (pair != null && isTransaction(pair.get(1)) && !List.of().equals(pair.get(1)));
  }

  /** Throws if the events do not fit the spec. It uses this dialect up. */
  void rehearse(List<Event> sample) {
    EventRules rules = new EventRules(spec);
    for (Event written : sample) {
      Event event = translate(written);
      if (event != null) {
        rules.check(event);
      }
    }
  }

  /**
   * Whether a call is beyond a reading through a window: its translation depends on its result, or
   * it shows keys that the first events did not.
   */
  boolean needsWholeFile(Operation call) {
    if (transactions) {
      return ignoreNilReads;
    }
    return keys == IndependentKeys.YES
        ? call.argument() == null
        : keysGuessed && IndependentKeys.provedBy(spec, call);
  }

  /** Whether a register was read as null, and that was held against it. */
  boolean sawNilRead() {
    return sawNilRead && !ignoreNilReads;
  }

  /** Throws if the history as a whole is unusable. */
  void finish() {
    missing.check();
  }

  /** The event as the spec knows it, or null if it says nothing. */
  @Nullable Event translate(Event written) {
    missing.see(written);
    boolean asWritten =
        keys != IndependentKeys.YES
            && !transactions
            && !(ignoreNilReads && spec instanceof RegisterSpec);
    Event event =
        asWritten
            ? withoutEcho(written)
            : written.isInvocation() ? invocation(written) : response(written);
    if (event != null) {
      sawNilRead |= isNilRead(event.operation(), event.status(), event.result());
      if (guessed != null) {
        guessed.check(event);
      }
    }
    return event;
  }

  /** Jepsen repeats a cas's pair as its result, which a tracker would copy at every step. */
  private Event withoutEcho(Event event) {
    Operation call = event.operation();
    if (!((event.isInvocation() ? call.result() : event.result()) instanceof List)
        || hasResult(call)) {
      return event;
    } else if (event.isInvocation()) {
      call.end(call.status(), null);
      return event;
    }
    return new Event(event.object(), call, event.status(), null, event.position(), event.line());
  }

  private @Nullable Event invocation(Event written) {
    Operation call = written.operation();
    Object object = written.object();
    Object argument = call.argument();
    if (keys == IndependentKeys.YES) {
      // Some programs say which key was read only in the response.
      OperationType type = type(call);
      boolean bare = argument == null && type != null && type.argument() == Argument.NONE;
      if (bare && call.status() != Status.OK && type != null && type.reads()) {
        return null;
      }
      List<?> pair = pair(bare ? call.result() : argument);
      if (pair == null) {
        throw unkeyed(written, "[key value]", argument);
      }
      object = new Key(pair.get(0));
      argument = bare ? null : pair.get(1);
    }
    Object result = result(call, call.result());
    Operation own =
        new Operation(
            call.process(),
            transactions && isTransaction(argument) ? "txn" : call.name(),
            call.key(),
            withoutNilReads(argument, result));
    own.invokeAt(call.invokedAt());
    if (call.inherited()) {
      own.inherit();
    }
    own.end(status(own, call.status(), result), withoutNilReads(result, result));
    Event event = new Event(object, own, Status.OPEN, null, written.position(), written.line());
    running.put(call, event);
    return event;
  }

  private @Nullable Event response(Event written) {
    Event invocation = running.remove(written.operation());
    if (invocation == null) {
      return null;
    }
    Operation own = invocation.operation();
    if (invocation.object() instanceof Key key && written.status() == Status.OK && hasResult(own)) {
      // Some clients leave the key out of the response.
      List<?> pair = pair(written.result());
      if (pair != null && !Objects.equals(pair.get(0), key.value())) {
        throw unkeyed(written, "[" + brief(key.value()) + " result]", written.result());
      }
    }
    Object result = result(own, written.result());
    return new Event(
        invocation.object(),
        own,
        status(own, written.status(), result),
        withoutNilReads(result, result),
        written.position(),
        written.line());
  }

  private @Nullable Object result(Operation call, @Nullable Object written) {
    List<?> pair = keys == IndependentKeys.YES && hasResult(call) ? pair(written) : null;
    return pair == null ? written : pair.get(1);
  }

  /** A read that fits every state is as good as one that failed. */
  private Status status(Operation call, Status written, @Nullable Object result) {
    boolean ignored = ignoreNilReads && !transactions && isNilRead(call, written, result);
    return ignored ? Status.FAILED : written;
  }

  private boolean isNilRead(Operation call, Status status, @Nullable Object result) {
    List<List<?>> steps = transactions ? MultiRegisterSpec.steps(result) : null;
    return steps != null
        ? steps.stream().anyMatch(Dialect::readsNil)
        : status == Status.OK
            && result == null
            && spec instanceof RegisterSpec
            && call.name().equals("read");
  }

  private static boolean readsNil(List<?> step) {
    return MultiRegisterSpec.isRead(step) && step.get(2) == null;
  }

  /** A transaction's argument or result, without the steps that are ignored. */
  private @Nullable Object withoutNilReads(@Nullable Object value, @Nullable Object result) {
    List<List<?>> done = transactions && ignoreNilReads ? MultiRegisterSpec.steps(result) : null;
    if (done == null || !(value instanceof List<?> steps) || steps.size() != done.size()) {
      return value;
    }
    List<@Nullable Object> kept = new ArrayList<>();
    for (int i = 0; i < done.size(); i++) {
      if (!readsNil(done.get(i))) {
        kept.add(steps.get(i));
      }
    }
    return kept;
  }

  private @Nullable OperationType type(Operation call) {
    return spec instanceof BuiltIn<?> builtIn ? builtIn.find(call.name()) : null;
  }

  private boolean hasResult(Operation call) {
    OperationType type = type(call);
    return transactions || type == null || type.hasResult();
  }

  private static BadInputException unkeyed(Event event, String expected, @Nullable Object found) {
    return new BadInputException(
        event.line(),
        "with independent keys the value must be %s, not %s; if the file has no keys, say --independent no"
            .formatted(expected, brief(found)));
  }
}
