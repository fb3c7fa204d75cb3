package dev.phaselock.jobs.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/**
 * The rows of one record. They come in steps, each of one instant, so that records can be
 * interleaved.
 */
public interface Table {
  /** Each type has its own method in {@link Cells}. */
  enum Type {
    TEXT,
    INTEGER,
    REAL,
    VALUE,
    FLAG
  }

  /** A column's name and type. */
  record Column(String name, Type type) {
    /** One column of this type for each name. */
    public static List<Column> of(Type type, String... names) {
      return Arrays.stream(names).map(name -> new Column(name, type)).toList();
    }

    /** The subject and the recording, and then these. */
    @SafeVarargs
    @SuppressWarnings("varargs") // The array is only read.
    public static List<Column> ofRecording(List<Column>... parts) {
      return joined(of(Type.TEXT, "subject", "recording"), joined(parts));
    }

    /** These columns, one part after another. */
    @SafeVarargs
    public static List<Column> joined(List<Column>... parts) {
      List<Column> all = new ArrayList<>();
      for (List<Column> part : parts) {
        all.addAll(part);
      }
      return all;
    }
  }

  /** The rows of any result record. */
  static Table of(SpecificRecord record) {
    return ResultTypes.<SpecificRecord>of(record.getClass()).table(record);
  }

  List<Column> columns();

  default int steps() {
    return 1;
  }

  /** The samples from one step to the next. */
  default int samplesPerStep() {
    return 1;
  }

  void write(int step, Cells cells);
}
