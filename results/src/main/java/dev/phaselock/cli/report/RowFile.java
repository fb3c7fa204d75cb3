package dev.phaselock.cli.report;

import dev.phaselock.cli.plots.Row;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Samples a file that stores rows, by leaping to places in it. It is its own current row. */
abstract class RowFile implements ResultFile, Row {
  /** A narrow band has few instants among a wide band's, so it may take this many to meet it. */
  private static final int MAX_INSTANTS_PER_PLACE = 64;

  /** Moves to the next row, if there is one. */
  abstract boolean next() throws IOException;

  /** Leaps to just before the row at about this share of the file, unless that lies behind. */
  abstract boolean leap(double share) throws IOException;

  /** How many rows there are, as far as the current one suggests. */
  abstract double estimatedRows();

  @Override
  public void readAll(Consumer<Row> reader) throws IOException {
    while (next()) {
      reader.accept(this);
    }
  }

  @Override
  public void readTail(int rows, RowSeries sink) throws IOException {
    boolean more = next();
    if (more && leap(1 - rows / estimatedRows())) {
      more = skipPartOfInstant(sink);
    }
    for (; more; more = next()) {
      sink.accept(this);
    }
  }

  @Override
  public boolean sample(int instants, RowSeries sink) throws IOException {
    boolean more = next();
    boolean leapt = false;
    for (int place = 0; more && place < instants; place++) {
      // The instant in which a leap lands is skipped, so it aims short.
      if (leap((place - 0.5) / instants)) {
        leapt = true;
        more = skipPartOfInstant(sink);
      }
      more = more && readEachSeries(sink);
    }
    return leapt || more;
  }

  /** A leap lands amid an instant's rows. */
  private boolean skipPartOfInstant(RowSeries sink) throws IOException {
    boolean more = next();
    double timeS = more ? sink.timeOf(this) : Double.NaN;
    while (more && sink.timeOf(this) == timeS) {
      more = next();
    }
    return more;
  }

  /** Reads on until each series has had one instant, and stops on the first row of another. */
  private boolean readEachSeries(RowSeries sink) throws IOException {
    Set<String> done = new HashSet<>();
    boolean more;
    int instant = 0;
    do {
      Set<String> met = new HashSet<>();
      double timeS = sink.timeOf(this);
      do {
        String series = sink.seriesOf(this);
        if (!done.contains(series)) {
          met.add(series);
          sink.accept(this);
        }
        more = next();
      } while (more && sink.timeOf(this) == timeS);
      done.addAll(met);
    } while (more && done.size() < sink.seriesCount() && ++instant < MAX_INSTANTS_PER_PLACE);
    return more;
  }
}
