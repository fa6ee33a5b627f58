package io.linwatch.agent.internal.replica.boundary;

import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.Site;
import org.objectweb.asm.tree.AbstractInsnNode;

/** One instruction in one context. */
record Point(Context context, AbstractInsnNode instruction) {
  Site site() {
    return context.body.sites[context.body.numberOf(instruction)];
  }

  ClassInfo owner() {
    return context.body.owner;
  }

  /** Only code that is replayed needs marks. */
  void mark(int flags) {
    if (context.mode == Context.Mode.CALL) {
      site().mark(flags);
    }
  }

  boolean foreign() {
    return context.mode == Context.Mode.FOREIGN;
  }

  Graph.Origin origin(int part) {
    return new Graph.Origin(site(), context.caller, foreign(), part);
  }

  /** The next instruction's opcode, or -1. */
  int nextOpcode() {
    int next = context.body.numberOf(instruction) + 1;
    return next < context.body.code.length ? context.body.code[next].getOpcode() : -1;
  }

  @Override
  public String toString() {
    return context.body.place(instruction);
  }
}
