package io.linwatch.system.own;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;

/** Writes to a file. Racy: it numbers its lines with no lock. */
class Journal {
  private final Writer out;
  private volatile long lines;

  Journal(Path file) throws IOException {
    out = Files.newBufferedWriter(file);
  }

  long write(String text) throws IOException {
    if (Traffic.RACY) {
      return number(text);
    }
    synchronized (this) {
      return number(text);
    }
  }

  private long number(String text) throws IOException {
    long number = lines + 1;
    Traffic.effect();
    out.write(number + " " + text + "\n");
    out.flush();
    lines = number;
    return number;
  }

  static final class Load implements Traffic.Requests {
    private final Path file = Files.createTempFile("journal", ".txt");
    private final Journal journal = new Journal(file);
    private final LongAdder written = new LongAdder();

    Load() throws IOException {
      file.toFile().deleteOnExit();
    }

    @Override
    public void next(ThreadLocalRandom random) throws IOException {
      journal.write("entry");
      written.increment();
    }

    @Override
    public long repeatedEffects() throws IOException {
      return Files.readAllLines(file).size() - written.sum();
    }
  }
}
