package io.linwatch.internal.format;

import java.io.IOException;

/** Reads EDN maps, one after another or in a vector or list. */
final class EdnEntries implements Entries {
  private static final int END = -1;

  private final Text text;
  private final Edn edn;
  private int closer = END;

  EdnEntries(Text text) {
    this.text = text;
    this.edn = new Edn(text);
  }

  @Override
  public long line() {
    return text.line();
  }

  @Override
  public boolean read(Entry entry) throws IOException {
    for (int next = edn.next(0); next != '{'; next = edn.next(0)) {
      if (next == END && closer == END) {
        return false;
      } else if (next == END) {
        throw new IOException(TRUNCATED);
      } else if (next == closer) {
        closer = END;
      } else if (closer == END && (next == '[' || next == '(')) {
        closer = next == '[' ? ']' : ')';
      } else {
        throw new IOException("expected a map such as {:process 0, :type :invoke, ...}");
      }
      text.skip(1);
    }
    entry.clear(line());
    text.skip(1);
    while (edn.next(1) != '}') {
      readField(entry);
    }
    text.skip(1);
    String flaw = edn.takeFlaw();
    if (flaw != null && !entry.isNemesis()) {
      throw new IOException(flaw);
    }
    return true;
  }

  private void readField(Entry entry) throws IOException {
    Object key = edn.value(1);
    if (edn.next(1) == '}') {
      throw new IOException("malformed EDN: a map has a key with no value");
    }
    int field = entry.meet(key instanceof Symbol symbol ? symbol.path : FileValues.brief(key));
    if (field == Entry.OTHER) {
      edn.skip(1);
    } else if (!entry.set(field, edn.value(1))) {
      throw new IOException("the key " + FileValues.brief(key) + " appears twice");
    }
  }
}
