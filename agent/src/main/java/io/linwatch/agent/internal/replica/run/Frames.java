package io.linwatch.agent.internal.replica.run;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The interpreter's frames, one for each depth. They are used again, since they would be most of
 * the garbage that replay leaves to the application's collector.
 */
final class Frames {
  /** A store into an array that the collector has moved is slow, so frames are soon replaced. */
  private static final int USES = 2_048;

  private @Nullable MethodFrame[] byDepth = {};
  private int uses;

  MethodFrame at(int depth) {
    if (++uses > USES && depth == 0) {
      uses = 0;
      byDepth = new MethodFrame[byDepth.length];
    }
    if (depth >= byDepth.length) {
      byDepth = Arrays.copyOf(byDepth, 2 * depth + 4);
    }
    MethodFrame frame = byDepth[depth];
    if (frame == null) {
      frame = new MethodFrame();
      byDepth[depth] = frame;
    }
    return frame;
  }
}
