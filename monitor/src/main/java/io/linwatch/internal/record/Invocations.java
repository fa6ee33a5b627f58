package io.linwatch.internal.record;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Equality;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.values.HashedKey;
import io.linwatch.internal.values.Immutables;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Puts a call's invocation on the right streams, or else accounts for it as unseen. */
final class Invocations {
  /** Stands for the hash of a key whose {@code hashCode} threw. */
  static final long NO_HASH = Long.MIN_VALUE;

  private Invocations() {}

  /** The hash that picks a key's stream. This may run application code. */
  static long hash(Target target, @Nullable Object key) {
    if (key == null) {
      return 0;
    }
    if (!target.hashesKeys) {
      boolean byValue = target.traits.keys() != Equality.IDENTITY && Immutables.plain(key);
      return byValue ? key.hashCode() : System.identityHashCode(key);
    }
    try {
      return key.hashCode();
    } catch (Exception | AssertionError | LinkageError | StackOverflowError e) {
      return NO_HASH;
    }
  }

  /** Records a call's invocation, or else counts the call as unchecked and returns false. */
  static boolean record(
      Frame frame,
      Target target,
      MappedMethod site,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2) {
    if (target.replica != null && site.role == Role.OPERATION) {
      return ReplayedCalls.begin(frame, target, target.replica, a0, a1, a2);
    }
    Object caller = frame.stack.caller();
    Object key = site.key(a0, a1, a2);
    if (site.unusual) {
      key = UnusualCalls.begin(frame, target, key, a0, a1, a2);
    }
    long hash = hash(target, key);
    Unchecked missed;
    if (site.role == Role.OPERATION && hash != NO_HASH && !site.storesNull(a0, a1, a2)) {
      Object argument = site.claims && frame.kept != null ? frame.kept : site.argument(a0, a1, a2);
      frame.keyHash = (int) hash;
      frame.givenNull = site.key >= 0 ? key == null : argument == null && site.inserts;
      missed =
          begin(
              frame.registration,
              target.stream((int) hash),
              site,
              caller,
              key,
              (int) hash,
              argument);
    } else {
      if (site.role == Role.OPERATION) {
        frame.site = hash == NO_HASH ? MappedMethod.FORGET : MappedMethod.STORES_NULL;
      }
      missed = beginEverywhere(frame.registration, target, frame.site, caller);
    }
    if (missed != null) {
      target.binding.watch.countUnchecked(missed, 1);
    }
    return missed == null;
  }

  /**
   * Begins a call on one stream.
   *
   * @return why it is not recorded, or null if it is
   */
  static @Nullable Unchecked begin(
      Registration entry,
      EventStream stream,
      MappedMethod site,
      Object caller,
      @Nullable Object key,
      int keyHash,
      @Nullable Object argument) {
    while (true) {
      Unchecked closed = stream.closed();
      if (closed == null) {
        RecordedCall call =
            call(stream, site, caller, captured(stream.target, key, keyHash), argument);
        entry.call = call;
        if (stream.invoke(call)) {
          return null;
        }
        entry.call = null;
      } else if (site.reads) {
        return closed;
      } else {
        entry.unrecordedKind = site.kind;
        closed = stream.beginUnrecorded(site.kind);
        if (closed != null) {
          entry.unseen = stream;
          return closed;
        }
      }
    }
  }

  /** Begins a call that concerns every stream, and says why the first does not record it, if so. */
  static @Nullable Unchecked beginEverywhere(
      Registration entry, Target target, MappedMethod site, Object caller) {
    Registration[] parts = new Registration[target.streams.length];
    entry.parts = parts;
    Unchecked closed = null;
    for (int i = parts.length - 1; i >= 0; i--) {
      parts[i] = new Registration();
      closed = begin(parts[i], target.streams[i], site, caller, null, 0, null);
    }
    return closed;
  }

  /** Begins a change that cannot be recorded, because the monitor itself caused it. */
  static void beginGap(Registration entry, Target target) {
    Registration[] parts = new Registration[target.streams.length];
    entry.parts = parts;
    for (int i = 0; i < parts.length; i++) {
      EventStream stream = target.streams[i];
      parts[i] = new Registration();
      parts[i].unrecordedKind = UnrecordedCalls.OTHER;
      do {
        stream.close(Unchecked.UNMODELLED);
      } while (stream.beginUnrecorded(UnrecordedCalls.OTHER) == null);
      parts[i].unseen = stream;
    }
  }

  private static @Nullable Object captured(Target target, @Nullable Object key, int hash) {
    return key != null && target.hashesKeys && !Immutables.plain(key)
        ? new HashedKey(key, hash)
        : key;
  }

  private static RecordedCall call(
      EventStream stream,
      MappedMethod site,
      Object caller,
      @Nullable Object key,
      @Nullable Object argument) {
    Target target = stream.target;
    if (target.callsToTrace <= 0) {
      return new RecordedCall(stream, site, caller, key, argument);
    }
    target.callsToTrace--;
    return new RecordedCall.Traced(stream, site, caller, key, argument, callSite(target));
  }

  /** The nearest frame that is neither Linwatch's nor the watched class's. */
  static String callSite(Target target) {
    Set<String> watched = target.binding.plan.subject().types();
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .filter(frame -> !watched.contains(frame.getClassName()))
                    .filter(frame -> !recorderFrame(frame.getClassName()))
                    .findFirst()
                    .map(frame -> frame.toStackTraceElement().toString())
                    .orElse("unknown"));
  }

  private static boolean recorderFrame(String type) {
    return type.startsWith("io.linwatch.internal.")
        || type.startsWith("io.linwatch.agent.")
        || type.startsWith("java.lang.Linwatch")
        || type.equals("io.linwatch.Recording")
        || type.contains("$Proxy");
  }
}
