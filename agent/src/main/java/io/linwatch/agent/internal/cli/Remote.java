package io.linwatch.agent.internal.cli;

import io.linwatch.agent.internal.attach.AttachException;
import io.linwatch.agent.internal.attach.AttachRequest;
import io.linwatch.agent.internal.attach.OtherJvm;
import io.linwatch.agent.internal.attach.Reply;
import java.net.URISyntaxException;
import java.nio.file.Path;

/** What {@code attach} and {@code detach} share: ask another JVM, and print its answer. */
final class Remote {
  static final int FAILED = 2;

  private Remote() {}

  /** Whether this runtime can attach at all; says so if it cannot. */
  static boolean isPossible() {
    boolean possible = ModuleLayer.boot().findModule("jdk.attach").isPresent();
    if (!possible) {
      System.err.println("linwatch: this Java runtime has no jdk.attach module; use a full JDK");
    }
    return possible;
  }

  /** Returns the exit status. */
  static int ask(long pid, AttachRequest request) throws URISyntaxException {
    // Our classes have no code source, but their loader's class came straight from the jar.
    Class<?> loader = Remote.class.getClassLoader().getClass();
    Path jar = Path.of(loader.getProtectionDomain().getCodeSource().getLocation().toURI());
    try {
      Reply reply = OtherJvm.ask(pid, jar, request);
      (reply.done() ? System.out : System.err).println(reply.text());
      return reply.done() ? 0 : FAILED;
    } catch (AttachException e) {
      System.err.println("linwatch: " + e.getMessage());
      return FAILED;
    }
  }
}
