package io.linwatch.internal.record;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.status.ClassStatus;
import io.linwatch.internal.status.WatchStatus;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One thing that the user asked to have watched, and the counts for all its objects. A pattern has
 * a <em>part</em> for each class that it chose, and its counts include those of the parts.
 */
public final class Watch {
  /** The spec's name until a class has matched. */
  public static final String NO_SPEC = "none";

  private static final Logger LOG = LoggerFactory.getLogger(Watch.class);
  private static final int MOST_DECLINED = 100;

  private static final int MOST_SUSPICIONS = 20;

  public final Usage usage = new Usage();

  private final String name;
  private final Watch whole;
  private final boolean discovered;
  private final Map<String, Watch> parts = new ConcurrentHashMap<>(0);
  private final CopyOnWriteArrayList<String> suspicions = new CopyOnWriteArrayList<>();
  private final CopyOnWriteArrayList<String> mistakes = new CopyOnWriteArrayList<>();
  private final LongAdder checked = new LongAdder();
  private final LongAdder violations = new LongAdder();
  private final LongAdder[] unchecked = new LongAdder[Unchecked.values().length];
  final AtomicInteger objects = new AtomicInteger();

  private volatile String spec;
  private volatile Map<String, String> methods = Map.of();
  private volatile Map<String, String> declined = Map.of();
  private volatile boolean matched;
  private volatile @Nullable String problem;
  private volatile boolean disabled;
  private volatile long lastViolationMillis;
  private final List<Runnable> onSpecChange = new CopyOnWriteArrayList<>();

  /** Set when an object is turned away for want of room. */
  public volatile boolean crowded;

  /** The latest pause; null if it is never paused, and then its usage is not measured either. */
  volatile @Nullable Pause pause;

  private volatile @Nullable String note;

  public Watch(String name, String spec) {
    this(name, spec, null, false);
  }

  private Watch(String name, String spec, @Nullable Watch whole, boolean discovered) {
    this.whole = whole == null ? this : whole;
    this.discovered = discovered;
    this.name = name;
    this.spec = spec;
    Arrays.setAll(unchecked, reason -> new LongAdder());
  }

  /**
   * The part for one of the classes that this pattern matches.
   *
   * @param discovered whether the user has promised nothing of it; its findings then bear its own
   *     name
   */
  public Watch part(String type, boolean discovered) {
    readmit(type);
    return parts.compute(
        type,
        (unused, old) ->
            old != null && old.discovered == discovered
                ? old
                : new Watch(discovered ? type : name, NO_SPEC, this, discovered).continuing(old));
  }

  /** Takes over the counts of a part whose guess was dropped. */
  private Watch continuing(@Nullable Watch old) {
    if (old != null) {
      whole.checked.add(old.checked());
      whole.violations.add(old.violations());
      for (Unchecked reason : Unchecked.values()) {
        whole.countUnchecked(reason, old.unchecked(reason));
      }
    }
    return this;
  }

  /** The watch that the user wrote: this one, or the one that it is a part of. */
  public Watch whole() {
    return whole;
  }

  /** Whether only a pattern chose its class, so that no conflict is a violation. */
  public boolean discovered() {
    return discovered;
  }

  /** Lets it be {@linkplain Targets#pause paused}. This must precede its first object. */
  public void allowPauses() {
    if (pause == null) {
      pause = Pause.NONE;
    }
  }

  public @Nullable Pause pause() {
    return pause;
  }

  /** Whether its calls may skip the recorder now. */
  public boolean skipsCalls() {
    Pause latest = pause;
    return latest != null && latest.skipping;
  }

  /** Notes a suspicion's methods, and says whether they are new and there is room for them. */
  public boolean firstSuspicionOf(String methods) {
    return suspicions.size() < MOST_SUSPICIONS && suspicions.addIfAbsent(methods);
  }

  /** Keeps the latest reason why calls are unchecked, for the status page. */
  public void note(String why) {
    note = why;
  }

  public String name() {
    return name;
  }

  public String spec() {
    return spec;
  }

  /** Notes that a class or field of this name exists. */
  public void match() {
    matched = true;
  }

  public boolean matched() {
    return matched;
  }

  /** Whether it has matched something that can be checked. */
  public boolean working() {
    return matched && problem == null;
  }

  /** Notes how a class was mapped. The first class gives the watch its spec label for good. */
  public void map(String classSpec, Map<String, String> classMethods) {
    if (whole != this) {
      whole.map(classSpec, discovered ? Map.of() : classMethods);
    }
    synchronized (this) {
      Map<String, String> all = new TreeMap<>(classMethods);
      all.putAll(methods);
      methods = Collections.unmodifiableMap(all);
      matched = true;
      problem = disabled ? problem : null;
      if (!spec.equals(NO_SPEC)) {
        return;
      }
      spec = classSpec;
    }
    onSpecChange.forEach(Runnable::run);
  }

  /** Notes that a class is now its own spec, in place of one that was guessed. */
  public void replaceGuess(String type, String ownSpec) {
    synchronized (this) {
      readmit(type);
      methods = Map.of();
      spec = ownSpec;
    }
    onSpecChange.forEach(Runnable::run);
  }

  private synchronized void readmit(String type) {
    Map<String, String> all = new TreeMap<>(declined);
    all.remove(type);
    declined = Collections.unmodifiableMap(all);
  }

  public void onSpecChange(Runnable listener) {
    onSpecChange.add(listener);
  }

  /** Notes why a class was not mapped. It is the watch's problem while no other class is. */
  public synchronized void decline(String type, String reason) {
    matched = true;
    if (methods.isEmpty() && parts.values().stream().noneMatch(Watch::matched)) {
      problem = "Not watching " + type + ": " + reason;
    }
    leaveOut(type, reason);
  }

  /** Lists a class that is not checked, through no mistake in the configuration. */
  public synchronized void leaveOut(String type, String reason) {
    if (whole != this) {
      note = reason;
      whole.leaveOut(type, reason);
    } else if (declined.size() < MOST_DECLINED) {
      Map<String, String> all = new TreeMap<>(declined);
      all.put(type, reason);
      declined = Collections.unmodifiableMap(all);
    }
  }

  /** Notes a mistake in the configuration that shows only once a class or a call is met. */
  public void mistake(String text) {
    if (whole != this) {
      whole.mistake(text);
    } else if (mistakes.size() < MOST_DECLINED
        && mistakes.addIfAbsent("watch " + name + ": " + text)) {
      LOG.error("Mistake in the configuration of watch {}: {}", name, text);
    }
  }

  public List<String> mistakes() {
    return List.copyOf(mistakes);
  }

  /** Stops all checking for this watch, and says whether it was still on. */
  public synchronized boolean disable(String reason) {
    if (disabled) {
      return false;
    }
    problem = reason;
    disabled = true;
    if (whole != this && !discovered) {
      whole.problem = reason;
    }
    note = reason;
    return true;
  }

  public boolean disabled() {
    return disabled;
  }

  public @Nullable String problem() {
    return problem;
  }

  public void countChecked(long operations) {
    checked.add(operations);
  }

  public void countUnchecked(Unchecked reason, long operations) {
    counter(reason).add(operations);
  }

  /** A violation is a verdict, so it counts as checked too. */
  public void countViolations(long count, long timeMillis) {
    whole.lastViolationMillis = timeMillis;
    checked.add(count);
    violations.add(count);
  }

  public long checked() {
    return checked.sum() + ofParts(Watch::checked);
  }

  public long unchecked(Unchecked reason) {
    return counter(reason).sum() + ofParts(part -> part.unchecked(reason));
  }

  public long violations() {
    return violations.sum() + ofParts(Watch::violations);
  }

  private long ofParts(ToLongFunction<Watch> count) {
    return parts.isEmpty() ? 0 : parts.values().stream().mapToLong(count).sum();
  }

  /** A suspected call has no verdict, so it is one of the unchecked. */
  public long suspected() {
    return unchecked(Unchecked.SUSPECTED);
  }

  public long lastViolationMillis() {
    return lastViolationMillis;
  }

  public int objects() {
    return objects.get();
  }

  public WatchStatus status() {
    Map<Unchecked, Long> reasons = new EnumMap<>(Unchecked.class);
    for (Unchecked reason : Unchecked.values()) {
      reasons.put(reason, unchecked(reason));
    }
    return new WatchStatus(
        name,
        spec,
        working(),
        problem,
        methods,
        declined,
        objects(),
        checked(),
        reasons,
        violations(),
        lastViolationMillis,
        suspected(),
        parts.entrySet().stream()
            .filter(part -> part.getValue().matched)
            .map(part -> part.getValue().asClass(part.getKey()))
            .sorted(ClassStatus.BY_OVERLAP)
            .toList());
  }

  private ClassStatus asClass(String type) {
    return new ClassStatus(
        type,
        spec,
        !skipsCalls() && !disabled,
        usage.calls.sum(),
        usage.overlapping.sum(),
        checked(),
        Arrays.stream(unchecked).mapToLong(LongAdder::sum).sum(),
        unchecked(Unchecked.PAUSED),
        violations(),
        List.copyOf(suspicions),
        note);
  }

  @SuppressWarnings("EnumOrdinal") // A shed call is counted on the caller's thread.
  private LongAdder counter(Unchecked reason) {
    return unchecked[reason.ordinal()];
  }
}
