package io.linwatch.internal.track.batch;

import org.jspecify.annotations.Nullable;

/**
 * The pending calls that have taken effect in one possibility: adders whose element has been used,
 * and peekers with each value that they may have seen. An immutable set.
 */
public final class PendingEffects {
  public static final PendingEffects NONE = new PendingEffects(null);

  private record Link(BatchCall call, Object value, @Nullable Link next) {}

  private final @Nullable Link first;

  private PendingEffects(@Nullable Link first) {
    this.first = first;
  }

  public PendingEffects with(BatchCall call, Object value) {
    return has(call, value) ? this : new PendingEffects(new Link(call, value, first));
  }

  /**
   * Lets the peekers invoked before a position see an element that is being taken. Those invoked
   * before a sure taker see it in every possibility, which {@link RecentRemovals} knows.
   */
  public PendingEffects showing(Object value, long before, BatchCall taker, PendingByType pending) {
    PendingEffects effects = this;
    for (int i = 0; i < pending.peekers.size(); i++) {
      BatchCall peeker = pending.peekers.get(i);
      if (peeker.start < before
          && !(taker.sure() && peeker.start < taker.start)
          && pending.mayReturn(peeker, value)) {
        effects = effects.with(peeker, value);
      }
    }
    return effects;
  }

  public PendingEffects without(BatchCall call) {
    if (!has(call)) {
      return this;
    }
    Link kept = null;
    for (Link link = first; link != null; link = link.next) {
      if (link.call != call) {
        kept = new Link(link.call, link.value, kept);
      }
    }
    return kept == null ? NONE : new PendingEffects(kept);
  }

  public boolean has(BatchCall call) {
    Link link = first;
    while (link != null && link.call != call) {
      link = link.next;
    }
    return link != null;
  }

  public boolean has(BatchCall call, @Nullable Object value) {
    Link link = first;
    while (link != null && !(link.call == call && link.value.equals(value))) {
      link = link.next;
    }
    return link != null;
  }

  public int size() {
    int size = 0;
    for (Link link = first; link != null; link = link.next) {
      size++;
    }
    return size;
  }

  private boolean includes(PendingEffects other) {
    Link link = other.first;
    while (link != null && has(link.call, link.value)) {
      link = link.next;
    }
    return link == null;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof PendingEffects that && includes(that) && that.includes(this));
  }

  @Override
  public int hashCode() {
    int hash = 0;
    for (Link link = first; link != null; link = link.next) {
      hash += Long.hashCode(link.call.start * link.call.start * 0x9E3779B97F4A7C15L);
    }
    return hash;
  }
}
