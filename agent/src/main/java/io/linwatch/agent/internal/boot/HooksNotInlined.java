package io.linwatch.agent.internal.boot;

import org.jspecify.annotations.Nullable;

/**
 * Passes each call on to other hooks. A pattern puts advice in hundreds of methods that seldom run
 * it. If the compiler copied the recorder into each, it would take many times as long to compile
 * the application.
 */
public final class HooksNotInlined extends Hooks {
  private final Hooks hooks;

  public HooksNotInlined(Hooks hooks) {
    this.hooks = hooks;
  }

  @DontInline
  @Override
  public @Nullable Object find(Object self) {
    return hooks.find(self);
  }

  @DontInline
  @Override
  public @Nullable Object @Nullable [] enter(
      Object found,
      Object self,
      int method,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2) {
    return hooks.enter(found, self, method, a0, a1, a2);
  }

  @DontInline
  @Override
  public @Nullable Object spy(
      @Nullable Object[] ticket, @Nullable Object function, @Nullable Object second) {
    return hooks.spy(ticket, function, second);
  }

  @DontInline
  @Override
  public void exit(
      @Nullable Object[] ticket, @Nullable Object returned, @Nullable Throwable thrown) {
    hooks.exit(ticket, returned, thrown);
  }

  @DontInline
  @Override
  public void constructed(Object self, String declaring, boolean fromNothing) {
    hooks.constructed(self, declaring, fromNothing);
  }

  @Override
  protected void holding(Object value, String field, int how) {
    hooks.holding(value, field, how);
  }
}
