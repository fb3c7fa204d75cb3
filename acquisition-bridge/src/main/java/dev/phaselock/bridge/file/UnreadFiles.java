package dev.phaselock.bridge.file;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Names the files in a folder that look like recordings, but are not read, and the way out. */
final class UnreadFiles {
  private static final int MOST_NAMED = 50;
  private static final Map<String, String> ADVICE = advice();

  private final List<String> warnings = new ArrayList<>();
  private int unnamed;

  /** Whether this folder is one recording, whose parts are not to be searched. */
  static boolean isBundle(Path folder) {
    return List.of("mff", "mefd", "ds").contains(FileNames.extension(folder));
  }

  void add(Path file) {
    String advice = ADVICE.get(FileNames.extension(file));
    if (advice != null && warnings.size() == MOST_NAMED) {
      unnamed++;
    } else if (advice != null) {
      warnings.add(file + ": passed over; " + advice);
    }
  }

  List<String> warnings() {
    List<String> all = new ArrayList<>(warnings);
    if (unnamed > 0) {
      all.add(unnamed + " more files that may be recordings are passed over");
    }
    return List.copyOf(all);
  }

  private static Map<String, String> advice() {
    Map<String, String> advice = new HashMap<>();
    Map<String, String> readers =
        Map.ofEntries(
            Map.entry("cnt", "cnt (Neuroscan) or read_raw_ant (ANT)"),
            Map.entry("mff", "egi"),
            Map.entry("raw", "egi"),
            Map.entry("egi", "egi"),
            Map.entry("nedf", "nedf"),
            Map.entry("cdt", "curry"),
            Map.entry("dap", "curry"),
            Map.entry("lay", "persyst"),
            Map.entry("nxe", "eximia"),
            Map.entry("ds", "ctf"),
            Map.entry("con", "kit"),
            Map.entry("sqd", "kit"));
    readers.forEach(
        (extension, reader) ->
            advice.put(
                extension,
                "this format is not read; convert it in MNE, with mne.io.read_raw_%s and then raw.save('NAME_raw.fif')"
                    .formatted(reader)));
    for (String extension :
        "e trc mefd nwb ov bci ncs ns2 ns3 ns5 smr acq poly5 s00 muse erd rhd h5 hdf5"
            .split(" ", -1)) {
      advice.put(
          extension,
          "this format is not read; export it as EDF or BrainVision, or convert it to FIF with MNE");
    }
    for (String extension : List.of("eeg", "dat", "fdt")) {
      advice.put(
          extension,
          "it has no .vhdr or .set of its name; if another program wrote it, export it as EDF, or convert it to FIF with MNE");
    }
    for (String extension : List.of("mat", "npy", "npz")) {
      advice.put(extension, "if it holds EEG, give --layout with the axes of its array");
    }
    for (String extension : List.of("zip", "7z", "rar", "tar", "tgz")) {
      advice.put(extension, "if it holds recordings, unpack it");
    }
    for (String extension : List.of("xlsx", "xls", "ods")) {
      advice.put(extension, "if it holds EEG, save the sheet as CSV");
    }
    return advice;
  }
}
