package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.delimited.Column.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text files of OpenBCI's GUI: a counter, the EEG, three axes, and more in later versions. */
final class OpenBci {
  static final String FORMAT = "OpenBCI text";
  static final int DAISY_CHANNELS = 16;
  static final double DAISY_HZ = 125;

  private static final Pattern CHANNELS = Pattern.compile("number of channels\\W+(\\d{1,4})");

  /** After the EEG: three axes, the packet's last byte, six auxiliary ones, three analog values. */
  private static final int CYTON_EXTRAS = 13;

  private static final int AXES = 3;

  private OpenBci() {}

  static Vendor of(Vendor plain, String preamble, Dialect dialect) {
    Matcher count = CHANNELS.matcher(preamble);
    int channels =
        count.find() ? Integer.parseInt(count.group(1)) : guessChannels(dialect.middleRow().size());
    List<Column> columns = new ArrayList<>();
    for (Column column : plain.columns()) {
      int c = columns.size();
      if (c >= 1 && c <= channels) {
        String name = column.name().isEmpty() ? "EXG Channel " + (c - 1) : column.name();
        columns.add(new Column(name, Role.SIGNAL, "uV"));
      } else {
        columns.add(
            c == 0
                ? column.as(Role.COUNTER)
                : column.role() == Role.SIGNAL ? column.as(Role.OTHER) : column);
      }
    }
    markPins(columns, channels);
    return new Vendor(FORMAT, columns, plain.rateHz());
  }

  /** BrainFlow keeps a Cyton's auxiliary bytes, and so does the GUI since it has used BrainFlow. */
  static void markPins(List<Column> columns, int channels) {
    int time = 1 + channels + CYTON_EXTRAS;
    if (channels >= 8 && time < columns.size() && columns.get(time).role() == Role.TIME) {
      columns.set(1 + channels + AXES, columns.get(1 + channels + AXES).as(Role.PINS));
    }
  }

  /** The oldest files do not say. After the EEG come three axes and up to two times. */
  private static int guessChannels(int width) {
    return width > 16 ? 16 : width > 10 ? 8 : 4;
  }
}
