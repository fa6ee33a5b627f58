package io.linwatch.agent.internal.replica.calls;

import io.linwatch.agent.internal.boot.HooksAtSites;
import io.linwatch.internal.record.CallStacks;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Passes what happens at a site to each recorded call that the thread is inside. */
public class SiteRecorder extends HooksAtSites {
  private final CallStacks stacks;

  public SiteRecorder(CallStacks stacks) {
    this.stacks = stacks;
  }

  @Override
  protected @Nullable Object on(
      int event, @Nullable Object holder, @Nullable Object value, int site) {
    CallRecord innermost = stacks.replayedCall() instanceof CallRecord call ? call : null;
    if (event == WRAP) {
      return innermost == null || value == null
          ? value
          : RecordedFunctions.wrap(value, String.valueOf(holder), site);
    }
    for (CallRecord call = innermost; call != null; call = call.details().outer) {
      switch (event) {
        case ASKS -> call.asks(site);
        case ANSWERED -> call.answered(value, site);
        case RECEIVER -> call.ownDetails().receiver(value);
        case GIVEN -> call.ownDetails().given(value);
        case CAPTURE -> call.ownDetails().capture(call, value);
        case READ -> call.ownDetails().read(holder, value, site);
        case CAUGHT -> call.ownDetails().caught((Throwable) Objects.requireNonNull(value));
        default -> call.locked();
      }
    }
    return value;
  }
}
