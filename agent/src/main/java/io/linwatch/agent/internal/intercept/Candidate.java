package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.discovery.Chooser;
import io.linwatch.agent.internal.discovery.Sharing;
import io.linwatch.internal.engine.Engine;
import io.linwatch.internal.mapping.Traits;
import io.linwatch.internal.record.Binding;
import io.linwatch.internal.record.PreexistingCalls;
import io.linwatch.internal.record.Recorder;
import io.linwatch.internal.record.Target;
import io.linwatch.internal.record.Targets;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.record.WeakTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A class that a pattern has chosen from its bytecode. Once it is bound, it selects the objects to
 * record. The others have no entry and are not counted, so one that is in use is selected as at a
 * late attach.
 */
final class Candidate extends WeakTable.Entry {
  private static final int MOST_LASTING = 64;
  private static final int MOST_NEW = 256;
  private static final int NEW_IN_A_STEP = 16;
  private static final long TO_BE_SHARED = 1_000_000_000;
  private static final long IDLE = 200_000_000;

  final String name;
  final Rule rule;

  /** How much more it deserves than a class whose every call looks like one step. */
  final double prior;

  final int bytes;
  final Sharing sharing = new Sharing();

  /** Set while it can be checked. */
  volatile @Nullable Binding binding;

  // For the thread of the Discovery.
  boolean tried;
  int timeouts;
  double callsAtRound;
  boolean busy;
  double callsPerSecond;

  /** Whether {@link BusyClasses} has taken its advice and probes away. */
  boolean withdrawn;

  /** Its watch, if it was bound when it was withdrawn. */
  @Nullable Watch resting;

  /** The classes whose probes see its calls. */
  final List<String> probed;

  boolean mayGuess;
  boolean logged;

  private final Targets targets;
  private final Recorder recorder;
  private final List<Target> lasting = new ArrayList<>();
  private final Queue<Target> made = new ConcurrentLinkedQueue<>();

  /** So many more constructors may have their objects recorded. Races are harmless. */
  private volatile int newWanted;

  Candidate(Rule rule, Chooser.Choice choice, Engine engine) {
    super(choice.type());
    name = choice.type().getName();
    bytes = choice.bytes();
    probed = choice.entries().keySet().stream().map(Class::getName).toList();
    this.rule = rule;
    prior = choice.exposed() ? 100 : 1;
    mayGuess = !rule.isDirect();
    targets = engine.targets();
    recorder = engine.recorder();
  }

  /** Lets it be sampled and bound again, if it was withdrawn. */
  void comeBack() {
    tried &= resting == null;
    withdrawn = false;
    resting = null;
  }

  boolean wantsNewObject() {
    return newWanted > 0;
  }

  /**
   * Records an object from its first call, which is the only way for one that does not live long.
   */
  @SuppressWarnings("NonAtomicVolatileUpdate") // One object more or less does not matter.
  void adoptNew(Object object, boolean fromNothing) {
    Binding current = binding;
    if (current != null && targets.find(object) == null) {
      newWanted--;
      long start = System.nanoTime();
      Target target =
          recorder.adopt(
              object, current, fromNothing ? Traits.Origin.NEW : Traits.Origin.UNSHARED, null);
      if (target != null) {
        made.add(target);
      }
      current.watch.usage.recordingNanos.add(Math.min(50_000, System.nanoTime() - start));
    }
  }

  // The rest is for the thread of the Pauses.

  /** Lets go of the new objects that only one thread has used, or that are idle and in the way. */
  void review(long now) {
    boolean crowded = made.size() > MOST_NEW / 2;
    made.removeIf(
        target ->
            dropIf(
                target,
                (!target.shared && now - target.adoptedAt > TO_BE_SHARED)
                    || (crowded && now - target.activeAt > IDLE)));
    lasting.removeIf(
        target ->
            dropIf(target, lasting.size() >= MOST_LASTING && now - target.activeAt > 10 * IDLE));
    newWanted = Math.min(NEW_IN_A_STEP, MOST_NEW - made.size());
  }

  private boolean dropIf(Target target, boolean unwanted) {
    boolean drop = unwanted || target.retiring() != null;
    if (drop) {
      targets.forget(target);
    }
    return drop;
  }

  /**
   * Selects the shared objects that are not yet recorded, and says whether there were any.
   *
   * @param unseen gives the calls that may be running on an object, once the threads have been
   *     looked at
   */
  boolean selectLasting(Function<Object, PreexistingCalls> unseen) {
    Binding current = binding;
    int before = lasting.size();
    for (Object object : current == null ? List.of() : sharing.lasting()) {
      if (current != null && lasting.size() < MOST_LASTING && targets.find(object) == null) {
        Target target = recorder.adopt(object, current, Traits.Origin.IN_USE, unseen.apply(object));
        if (target != null && target.binding == current) {
          lasting.add(target);
        }
      }
    }
    return lasting.size() > before;
  }

  /** Lets go of every object, and with it of any copy. */
  void release() {
    newWanted = 0;
    made.removeIf(target -> dropIf(target, true));
    lasting.removeIf(target -> dropIf(target, true));
  }
}
