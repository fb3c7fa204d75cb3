package dev.phaselock.bridge.file.gdf;

import dev.phaselock.bridge.file.Packed;

/**
 * Writes GDF files of two channels at 8 Hz: Cz holds 0, 1, 2 ... mV, and Pz their negatives in µV.
 */
public final class GdfBuilder {
  private GdfBuilder() {}

  /** Events 769 and 770 lie at samples 2 and 9. The start is 2010-01-02 at 12:00. */
  public static byte[] bytes(String version, int eventMode) {
    double number = Double.parseDouble(version);
    Packed out = new Packed().text("GDF " + version).zerosTo(168);
    if (number < 1.9) {
      out.text("2010010212000000").whole(8, 768);
    } else {
      // MATLAB: datenum(2010, 1, 2, 12, 0, 0) is 734140.5.
      out.whole(4, 1L << 31, 734_140).zerosTo(184).whole(2, 3);
    }
    out.zerosTo(236).whole(8, 3);
    (number < 2.21 ? out.whole(4, 1, 2) : out.doubles(0.5)).whole(4, 2);
    out.field(16, "Cz").field(16, "Pz").zerosTo(256 + 2 * 96);
    if (number < 1.9) {
      out.field(8, "mV").field(8, "uV").doubles(0, -1, 10, 1).whole(8, 100, -1, 120, 1);
    } else {
      out.field(12, "").whole(2, 4274, 4275).doubles(0, -1, 10, 1).doubles(100, -1, 120, 1);
    }
    out.zerosTo(256 + 2 * 216).whole(4, 4, 4).whole(4, 3, 16).zerosTo(768);
    for (int n = 0; n < 12; n += 4) {
      out.whole(2, 100 + 2L * n, 102 + 2L * n, 104 + 2L * n, 106 + 2L * n)
          .floats(-n, -n - 1, -n - 2, -n - 3);
    }
    out.whole(1, eventMode);
    (number < 1.94 ? out.whole(3, 8).whole(4, 2) : out.whole(3, 2).floats(8))
        .whole(4, 3, 10)
        .whole(2, 769, 770);
    return (eventMode == 3 ? out.whole(2, 0, 0).whole(4, 4, 0) : out).bytes();
  }
}
