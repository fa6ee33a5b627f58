package io.linwatch.internal.values;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Keys that are the same if a comparator, or their natural order, says so. */
public final class SortedKeys extends Keys {
  private final boolean natural;
  private final Map<Object, Token> tokens;

  private final CodeReader code;
  private int serial;

  public SortedKeys(@Nullable Comparator<Object> comparator, CodeReader code, int limit) {
    super(limit);
    this.code = code;
    this.natural = comparator == null;
    this.tokens = new TreeMap<>(comparator);
  }

  @Override
  public Object of(Object key, boolean stored) {
    // Among plain values only BigDecimal has a natural order that disagrees with equals.
    if (natural && Immutables.plain(key) && !(key instanceof BigDecimal)) {
      return key;
    }
    Token token = tokens.get(key);
    if (token == null) {
      unreliable |= !immutables.keepsItsRank(key, code);
      token = new Token(key, serial++);
      tokens.put(key, token);
    }
    token.used = true;
    return token;
  }

  @Override
  public void sweep(Iterable<Token> pending) {
    pending.forEach(token -> token.used = true);
    forgot |= tokens.values().removeIf(token -> !token.used);
    tokens.values().forEach(token -> token.used = false);
  }

  @Override
  public boolean crowded() {
    return tokens.size() > limit;
  }

  @Override
  public long footprint() {
    return 112L * tokens.size();
  }
}
