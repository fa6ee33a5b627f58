package io.linwatch.agent.internal.intercept;

import io.linwatch.internal.record.Recorder;
import io.linwatch.internal.record.Target;
import io.linwatch.internal.record.Targets;
import java.security.PrivilegedAction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Under a security manager, meets new objects with the agent's permissions and not the caller's,
 * since that takes reflection.
 */
@SuppressWarnings("removal") // JDK 17 has a security manager; later ones never report one.
class PrivilegedDispatcher extends Dispatcher {
  PrivilegedDispatcher(
      List<Rule> rules, Targets targets, Recorder recorder, Preparations preparations) {
    super(rules, targets, recorder, preparations);
    // The actions are classes, loaded now, because a hook must not load or link; see WarmUp.
    var unused = PrivilegedDispatcher.class.getNestMembers();
  }

  static boolean needed() {
    return System.getSecurityManager() != null;
  }

  static <T extends @Nullable Object> T privileged(PrivilegedAction<T> action) {
    return java.security.AccessController.doPrivileged(action);
  }

  @Override
  public @Nullable Object @Nullable [] enter(
      Object found,
      Object self,
      int method,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2) {
    if (found instanceof Target || !needed()) {
      return super.enter(found, self, method, a0, a1, a2);
    }
    return privileged(
        new PrivilegedAction<@Nullable Object @Nullable []>() {
          @Override
          public @Nullable Object @Nullable [] run() {
            return PrivilegedDispatcher.super.enter(found, self, method, a0, a1, a2);
          }
        });
  }

  @Override
  public void constructed(Object self, String declaring, boolean fromNothing) {
    if (!needed()) {
      super.constructed(self, declaring, fromNothing);
      return;
    }
    privileged(
        new PrivilegedAction<Boolean>() {
          @Override
          public Boolean run() {
            PrivilegedDispatcher.super.constructed(self, declaring, fromNothing);
            return true;
          }
        });
  }

  @Override
  protected void holding(Object value, String field, int how) {
    if (!needed()) {
      super.holding(value, field, how);
      return;
    }
    privileged(
        new PrivilegedAction<Boolean>() {
          @Override
          public Boolean run() {
            PrivilegedDispatcher.super.holding(value, field, how);
            return true;
          }
        });
  }
}
