package dev.phaselock.bridge.file.brainvision;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Timeline;

/**
 * The section {@code [Phaselock Infos]} of a header, for what BrainVision has no place for. Other
 * programs pass over it.
 *
 * <pre>
 * PhaselockVersion=1
 * Bad3=YES                        the third channel is declared bad
 * Run2=500,750,3000000            from stored sample 500 on: index 750, 3 s after the start
 * Run3=900,1400,5600000,left,125  the same, and an epoch with its label and its time zero
 * </pre>
 */
final class ExportNotes {
  static final String HEADING = "[Phaselock Infos]\r\nPhaselockVersion=1";

  /** The type of a marker whose text has no type of its own. */
  static final String PLAIN_TYPE = "Annotation";

  private ExportNotes() {}

  static boolean areIn(Sections header) {
    return header.text("PhaselockVersion", "").equals("1");
  }

  static boolean isBad(Sections header, int channel) {
    return areIn(header) && header.is("Bad" + (channel + 1), "YES", "NO");
  }

  /** As it was before the export. */
  static String markerText(Sections header, String type, String description) {
    return type.equals(PLAIN_TYPE) && areIn(header) ? description : type + "/" + description;
  }

  /** Adds all samples. Dates alone would leave a gap's length to the drift of the clock. */
  static void addRuns(Input input, Sections header, Timeline timeline, long samples) {
    for (int number = 1; timeline.samples() < samples; number++) {
      String key = "Run" + number;
      String[] run = header.text(key).split(",", -1);
      String next = Sections.field(header.text("Run" + (number + 1), "").split(",", -1), 0);
      double end = next.isEmpty() ? (double) samples : header.number(key + "'s end", next);
      long count = (long) Math.min((double) samples, end) - timeline.samples();
      long index = (long) header.number(key + "'s index", Sections.field(run, 1));
      double seconds = header.number(key + "'s time", Sections.field(run, 2)) * 1e-6;
      if (end < 0 || count <= 0 || index < timeline.endSample() || (number == 1 && index > 0)) {
        throw input.damaged("its " + key + " does not follow on the samples before it");
      }
      if (run.length > 3) {
        long first = timeline.addEpoch(count, seconds, Sections.field(run, 3));
        if (run.length > 4) {
          timeline.epochZero(first, (long) header.number(key + "'s time zero", run[4]));
        }
      } else {
        timeline.add(index, count, seconds);
      }
    }
  }
}
