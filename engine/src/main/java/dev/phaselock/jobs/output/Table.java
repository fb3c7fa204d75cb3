package dev.phaselock.jobs.output;

import dev.phaselock.schemas.Topic;
import dev.phaselock.schemas.avro.AnalyticSpan;
import dev.phaselock.schemas.avro.CombSpan;
import dev.phaselock.schemas.avro.Decision;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.InterPlvWindow;
import dev.phaselock.schemas.avro.InterTrialCoherence;
import dev.phaselock.schemas.avro.PhaseWindow;
import dev.phaselock.schemas.avro.PlvWindow;
import dev.phaselock.schemas.avro.TrialResponse;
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
    static List<Column> of(Type type, String... names) {
      return Arrays.stream(names).map(name -> new Column(name, type)).toList();
    }

    /** The subject and the recording, and then these. */
    @SafeVarargs
    @SuppressWarnings("varargs") // The array is only read.
    static List<Column> ofRecording(List<Column>... parts) {
      return joined(of(Type.TEXT, "subject", "recording"), joined(parts));
    }

    /** These columns, one part after another. */
    @SafeVarargs
    static List<Column> joined(List<Column>... parts) {
      List<Column> all = new ArrayList<>();
      for (List<Column> part : parts) {
        all.addAll(part);
      }
      return all;
    }
  }

  /** The rows of any result record. */
  static Table of(SpecificRecord record) {
    return switch (Topic.of(record)) {
      case PHASE -> new PhaseTable((PhaseWindow) record);
      case COMB -> new CombTable((CombSpan) record);
      case ANALYTIC -> new AnalyticTable((AnalyticSpan) record);
      case PLV -> new PlvTable((PlvWindow) record);
      case RESPONSES -> new ResponseTable((TrialResponse) record);
      case INTER_PLV -> new InterPlvTable((InterPlvWindow) record);
      case ITPC -> new ItpcTable((InterTrialCoherence) record);
      case DECISIONS -> new DecisionTable((Decision) record);
      case EVENTS -> new EventTable((Event) record);
      default ->
          throw new IllegalArgumentException("no table shows " + record.getSchema().getName());
    };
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
