package io.linwatch.internal.record;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Equality;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.values.HashedKey;
import io.linwatch.internal.values.Immutables;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Puts a call's invocation on the right lanes, or else accounts for it as unseen. */
final class Invocations {
  /** Stands for the hash of a key whose {@code hashCode} threw. */
  static final long NO_HASH = Long.MIN_VALUE;

  private Invocations() {}

  /** The hash that picks a key's lane. This may run application code. */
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
      Site site,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2) {
    Object caller = frame.stack.caller();
    Object key = site.key(a0, a1, a2);
    long hash = hash(target, key);
    Unchecked missed;
    if (site.role == Role.OPERATION && hash != NO_HASH && !site.storesNull(a0, a1, a2)) {
      Object argument = site.argument(a0, a1, a2);
      frame.keyHash = (int) hash;
      frame.givenNull = site.key >= 0 ? key == null : argument == null && site.inserts;
      missed =
          begin(
              frame.registration, target.lane((int) hash), site, caller, key, (int) hash, argument);
    } else {
      if (site.role == Role.OPERATION) {
        frame.site = hash == NO_HASH ? Site.FORGET : Site.STORES_NULL;
      }
      missed = beginEverywhere(frame.registration, target, frame.site, caller);
    }
    if (missed != null) {
      target.binding.watch.countUnchecked(missed, 1);
    }
    return missed == null;
  }

  /**
   * Begins a call on one lane.
   *
   * @return why it is not recorded, or null if it is
   */
  static @Nullable Unchecked begin(
      Registration entry,
      Lane lane,
      Site site,
      Object caller,
      @Nullable Object key,
      int keyHash,
      @Nullable Object argument) {
    while (true) {
      Unchecked closed = lane.closed();
      if (closed == null) {
        Call call = call(lane, site, caller, captured(lane.target, key, keyHash), argument);
        entry.call = call;
        if (lane.invoke(call)) {
          return null;
        }
        entry.call = null;
      } else if (site.reads) {
        return closed;
      } else {
        entry.unseenKind = site.kind;
        closed = lane.beginUnseen(site.kind);
        if (closed != null) {
          entry.unseen = lane;
          return closed;
        }
      }
    }
  }

  /** Begins a call that concerns every lane, and says why the first does not record it, if so. */
  private static @Nullable Unchecked beginEverywhere(
      Registration entry, Target target, Site site, Object caller) {
    Registration[] parts = new Registration[target.lanes.length];
    entry.parts = parts;
    Unchecked closed = null;
    for (int i = parts.length - 1; i >= 0; i--) {
      parts[i] = new Registration();
      closed = begin(parts[i], target.lanes[i], site, caller, null, 0, null);
    }
    return closed;
  }

  /** Begins a change that cannot be recorded, because the monitor itself caused it. */
  static void beginGap(Registration entry, Target target) {
    Registration[] parts = new Registration[target.lanes.length];
    entry.parts = parts;
    for (int i = 0; i < parts.length; i++) {
      Lane lane = target.lanes[i];
      parts[i] = new Registration();
      parts[i].unseenKind = Unseen.OTHER;
      do {
        lane.close(Unchecked.UNMODELLED);
      } while (lane.beginUnseen(Unseen.OTHER) == null);
      parts[i].unseen = lane;
    }
  }

  private static @Nullable Object captured(Target target, @Nullable Object key, int hash) {
    return key != null && target.hashesKeys && !Immutables.plain(key)
        ? new HashedKey(key, hash)
        : key;
  }

  private static Call call(
      Lane lane, Site site, Object caller, @Nullable Object key, @Nullable Object argument) {
    Target target = lane.target;
    if (target.callsToTrace <= 0) {
      return new Call(lane, site, caller, key, argument);
    }
    target.callsToTrace--;
    return new Call.Traced(lane, site, caller, key, argument, callSite(target));
  }

  /** The nearest frame that is neither Linwatch's nor the watched class's. */
  private static String callSite(Target target) {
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
        || type.equals("io.linwatch.Recording")
        || type.contains("$Proxy");
  }
}
