package io.linwatch.internal.record;

import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Equality;
import io.linwatch.internal.mapping.Inspection;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.mapping.Mocks;
import io.linwatch.internal.mapping.Traits;
import io.linwatch.internal.mapping.Traits.Origin;
import io.linwatch.internal.values.Fields;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The objects being watched, and the way in and out of that set. */
public final class Targets {
  private static final int STREAMS = 8;

  /** Only a watch's first few objects get several streams, since each costs memory. */
  private static final int STRIPED_OBJECTS = 16;

  private final WeakTable<Target> table;
  private final List<Buffer> buffers;
  private final int cap;

  final UnwatchedCalls unwatched;

  private final AtomicLong faults = new AtomicLong();
  private volatile LongSupplier outsideFaults = () -> 0;
  private volatile Fields fields = Fields.OPEN_ONLY;
  private volatile boolean stopped;

  /** Spreads streams over the buffers. Races are harmless. */
  private int nextBuffer;

  public Targets(List<Buffer> buffers, int cap) {
    this.buffers = buffers;
    this.cap = cap;
    table = new WeakTable<>(cap);
    unwatched = new UnwatchedCalls(table);
  }

  /** Gives the agent's reach into fields, and its count of failures in the advice. */
  public void equip(Fields fields, LongSupplier faults) {
    this.fields = fields;
    this.outsideFaults = faults;
  }

  /** Changes whenever a call may have gone unrecorded with no gap to show for it. */
  public long faults() {
    return faults.get() + outsideFaults.getAsLong();
  }

  public void fault() {
    faults.incrementAndGet();
  }

  public @Nullable Target find(Object object) {
    return table.find(object);
  }

  /** See {@link WeakTable#expect}. */
  public void expect(@Nullable Target busiest) {
    table.expect(busiest);
  }

  public void forEach(Consumer<Target> action) {
    table.forEach(action);
  }

  /** How to count a call on an object that has no entry. */
  Unchecked whyAbsent(Watch watch, @Nullable Binding binding, MappedMethod site) {
    if (watch.disabled()) {
      return Unchecked.ERROR;
    }
    if (stopped) {
      return Unchecked.UNFINISHED;
    }
    if (binding != null && binding.guessDropped) {
      return Unchecked.NO_SPEC;
    }
    if (binding == null) {
      return Unchecked.UNKNOWN_STATE;
    }
    return site.role == Role.OPERATION ? Unchecked.TOO_MANY_OBJECTS : Unchecked.UNMODELLED;
  }

  /**
   * Starts to watch an object. This may run application code.
   *
   * @param given calls that may be running on it unseen, besides those counted as unwatched
   * @return its entry, or null if there is no room
   */
  @Nullable Target adopt(
      Object object, Binding binding, Origin origin, @Nullable PreexistingCalls given) {
    Watch watch = binding.watch;
    if (stopped || watch.disabled() || binding.guessDropped) {
      return null;
    }
    Watch whole = watch.whole();
    Pause pause = watch.pause;
    if (whole.objects() >= cap) {
      if (!whole.crowded) {
        whole.crowded = true;
        buffers.get(0).wake();
      }
      return null;
    }
    if (origin != Origin.IN_USE && Mocks.beingMade()) {
      return null;
    }
    if (isMock(object)) {
      return ignore(object, binding);
    }
    Traits traits = Inspection.traits(binding.plan, object, origin, fields, binding.code);
    // Under a guess it matters which calls overlap, on any keys, so they share one stream.
    boolean striped =
        binding.plan.perKey()
            && !binding.plan.guessed()
            && traits.order() == Traits.Order.NONE
            && !watch.discovered()
            && whole.objects() < STRIPED_OBJECTS;
    Target target =
        new Target(object, binding, traits, striped ? STREAMS : 1, this::buffer, faults(), null);
    PreexistingCalls earlier =
        given == null && origin == Origin.IN_USE ? binding.earlierCalls.apply(object) : given;
    UnrecordedCalls stripe = unwatched.on(object);
    long before = stripe.state();
    if (origin == Origin.IN_USE && binding.viewsAtLarge) {
      target.views.escaped(binding);
    }
    if (origin == Origin.IN_USE) {
      target.earlierCalls = earlier == null ? stripe.inFlight() : earlier.and(stripe.inFlight());
    }
    if (!table.add(object, target)) {
      return table.find(object);
    }
    // A pause sets the watch's field and then looks at the table; this does so the other way round.
    target.missesNoPause =
        pause == null
            || (pause.over()
                && watch.pause == pause
                && (origin != Origin.IN_USE || pause.callsOn(target) == null));
    whole.objects.incrementAndGet();
    binding.onAdoption.accept(target, object);
    // An unwatched call counts itself and then looks here; this adds the entry and then looks
    // there.
    if (earlier == null && UnrecordedCalls.idle(before) && stripe.state() == before) {
      target.earlierCalls = null;
    }
    if (target.earlierCalls != null) {
      target.streams[0].buffer.wake();
    }
    if (stopped) {
      target.retire(Unchecked.UNFINISHED);
    }
    return target;
  }

  /** Whether an object is a test's mock, or keeps its contents in one. */
  public boolean isMock(@Nullable Object object) {
    return object != null && Mocks.involves(object, fields);
  }

  /**
   * Gives an object an entry with no stream, so that its calls are neither recorded nor counted.
   */
  private @Nullable Target ignore(Object object, Binding binding) {
    Traits none =
        new Traits(
            binding.plan.spec(), Start.UNKNOWN, false, Traits.Order.NONE, null, Equality.EQUALS);
    table.add(object, new Target(object, binding, none, 0, this::buffer, 0, null));
    return table.find(object);
  }

  /** Starts to watch an object that no one has used, and that cannot be adopted again. */
  @Nullable Target adoptUnshared(Object object, Binding binding, Traits traits) {
    if (stopped) {
      return null;
    }
    Target target = new Target(object, binding, traits, 1, this::buffer, faults(), null);
    target.kept = true;
    target.missesNoPause = true;
    table.add(object, target);
    binding.watch.objects.incrementAndGet();
    return target;
  }

  /**
   * Makes every change to {@code backing} count as an unmodelled change to {@code front}.
   *
   * @param exclusive whether it was made for that front, which then takes it over from any watch
   */
  public boolean back(Target front, Object backing, Binding binding, boolean exclusive) {
    Target own = exclusive ? table.find(backing) : null;
    if (own != null && own.front == null) {
      own.retire(Unchecked.UNMODELLED);
      table.remove(own);
    }
    Target entry = new Target(backing, binding, front.traits, 0, this::buffer, 0, front);
    boolean added = table.add(backing, entry);
    if (!front.traits.start().known()) {
      // A change to the backing object may have been under way.
      front.views.disturb();
    }
    return added;
  }

  /** Notes that a retiring object's stream is drained. The last one frees its place. */
  public void release(EventStream stream) {
    if (stream.target.streamsInUse.decrementAndGet() == 0) {
      Target target = stream.target;
      if (!target.refersTo(null) && !target.binding.viewsAlwaysSeen && target.views.mark() < 0) {
        target.binding.viewsAtLarge = true;
      }
      table.remove(target);
      target.binding.watch.whole().objects.decrementAndGet();
    }
  }

  /** Drops an entry with no stream if its object, or the object that it backs, is gone. */
  public void dropIfOrphaned(Target entry) {
    if (entry.front == null ? entry.refersTo(null) : entry.front.streamsInUse.get() == 0) {
      table.remove(entry);
    }
  }

  /** Stops watching an object at once. It may be adopted again only as after a late attach. */
  public void forget(Target target) {
    target.retire(Unchecked.SHED);
    table.remove(target);
  }

  /** Begins a {@link Pause} of each watch. From the return, their calls may skip the recorder. */
  public void pause(Set<Watch> watches) {
    watches.forEach(watch -> watch.pause = new Pause(null));
    forEachOf(watches, target -> target.interrupt(Unchecked.SHED));
    watches.forEach(watch -> Objects.requireNonNull(watch.pause).skipping = true);
  }

  /**
   * Ends the pause of each watch. No call may skip the recorder unless {@link Watch#skipsCalls}
   * says so.
   *
   * @param scan looks at every thread, and then tells for an object which calls may be running on
   *     it
   */
  public void resume(
      Set<Watch> watches, Supplier<Function<Target, @Nullable PreexistingCalls>> scan) {
    watches.forEach(watch -> Objects.requireNonNull(watch.pause).skipping = false);
    Function<Target, @Nullable PreexistingCalls> running = scan.get();
    watches.forEach(watch -> Objects.requireNonNull(watch.pause).end(running));
    forEachOf(
        watches,
        target -> {
          for (EventStream stream : target.streams) {
            stream.buffer.notice(stream);
          }
        });
    buffers.forEach(Buffer::wake);
  }

  private void forEachOf(Set<Watch> watches, Consumer<Target> action) {
    table.forEach(
        target -> {
          if (watches.contains(target.binding.watch)) {
            action.accept(target);
          }
        });
  }

  /** The events that wait to be checked. */
  public long buffered() {
    return buffers.stream().mapToLong(Buffer::size).sum();
  }

  /** Ends all recording. What is in the buffers stays good. */
  public void stop() {
    stopped = true;
    table.forEach(target -> target.retire(Unchecked.UNFINISHED));
    buffers.forEach(buffer -> buffer.stalled(true));
  }

  public boolean stopped() {
    return stopped;
  }

  private Buffer buffer() {
    return buffers.get(Math.floorMod(nextBuffer++, buffers.size()));
  }
}
