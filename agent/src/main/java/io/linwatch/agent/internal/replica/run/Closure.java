package io.linwatch.agent.internal.replica.run;

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.Site;
import io.linwatch.agent.internal.replica.heap.Obj;
import org.jspecify.annotations.Nullable;

/** A lambda that replay has made. Its slots hold what it captured. */
final class Closure extends Obj {

  /** What it calls; null if its answers are recorded. */
  final @Nullable Body target;

  /** Where it was made, or where it was passed if its answers are recorded; null in the JDK. */
  final @Nullable Site site;

  final @Nullable Site caller;

  Closure(
      ClassInfo type,
      @Nullable Object[] captured,
      @Nullable Body target,
      @Nullable Site site,
      @Nullable Site caller) {
    super(type, captured);

    this.target = target;
    this.site = site;
    this.caller = caller;
  }
}
