package dev.phaselock.bridge.file.brainvision;

import dev.phaselock.bridge.file.Bytes;
import dev.phaselock.bridge.file.Contents;
import dev.phaselock.bridge.file.FileNames;
import dev.phaselock.bridge.file.Format;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.NumberType;
import dev.phaselock.bridge.file.RecordLayout;
import dev.phaselock.bridge.file.Rows;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.file.StoredSamples;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.file.clock.NominalRate;
import dev.phaselock.bridge.text.Decimals;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads the BrainVision Data Exchange format, multiplexed or vectorized. */
public final class BrainVisionFormat implements Format {
  @Override
  public List<String> extensions() {
    return List.of("vhdr", "ahdr");
  }

  @Override
  public boolean hasMagic(String start) {
    return start.matches("(?s).{0,3}Brain ?Vision [\\w -]*Header File.*");
  }

  @Override
  public Path mainFile(Path file) {
    return List.of("eeg", "vmrk", "amrk", "dat", "seg").contains(FileNames.extension(file))
        ? FileNames.sibling(file, "vhdr").or(() -> FileNames.sibling(file, "ahdr")).orElse(file)
        : file;
  }

  @Override
  public Contents read(Input input) throws IOException {
    Sections header = new Sections(input, input.path(), "common|binary|ascii|channel|phaselock");
    if (!header.text("DataType", "TIMEDOMAIN").equalsIgnoreCase("TIMEDOMAIN")) {
      throw input.error(
          "it holds spectra or complex values; export the signals in the time domain");
    }
    double[] resolutions = new double[input.channelCount(header.number("NumberOfChannels"))];
    double rateHz = NominalRate.ofIntervalUs(header.number("SamplingInterval"));
    List<Signal> signals = new ArrayList<>();
    for (int c = 0; c < resolutions.length; c++) {
      String[] fields = header.text("Ch" + (c + 1)).split(",", -1);
      String resolution = Sections.field(fields, 2);
      String unit = Sections.field(fields, 3);
      if (!Double.isNaN(Decimals.parse(unit))) {
        throw input.error("Ch" + (c + 1) + " has a decimal comma in its resolution; write a point");
      }
      resolutions[c] =
          resolution.isEmpty() ? 1 : header.number("the resolution of Ch" + (c + 1), resolution);
      String problem = resolutions[c] == 0 ? "its resolution is zero" : "";
      signals.add(
          new Signal(
              Sections.field(fields, 0),
              "",
              unit.isEmpty() ? "uV" : unit,
              rateHz,
              problem,
              ExportNotes.isBad(header, c)));
    }
    String name = header.text("DataFile");
    Path data =
        FileNames.companion(input, name, "eeg")
            .orElseThrow(
                () ->
                    input.error(
                        "its samples are in "
                            + name
                            + ", which is missing; put it beside the header"));
    StoredSamples samples =
        isText(header)
            ? new AsciiSamples(input, header, data, resolutions)
            : binary(input, header, input.bytes(data), withHiddenColumn(input, resolutions));
    return new BrainVisionContents(input, header, signals, samples);
  }

  /** A V-Amp stores one more value with each sample than its header lists. */
  private static double[] withHiddenColumn(Input input, double[] resolutions) {
    return Arrays.copyOf(resolutions, resolutions.length + (isVamp(input) ? 1 : 0));
  }

  private static boolean isVamp(Input input) {
    return FileNames.extension(input.path()).equals("ahdr");
  }

  private static StoredSamples binary(
      Input input, Sections header, Bytes file, double[] resolutions) {
    NumberType type =
        switch (header.text("BinaryFormat", "INT_16").toUpperCase(Locale.ROOT)) {
          case "INT_16" -> NumberType.INT16;
          case "UINT_16" -> NumberType.UINT16;
          case "INT_32" -> NumberType.INT32;
          case "IEEE_FLOAT_32" -> NumberType.FLOAT32;
          default ->
              throw input.error(
                  "its BinaryFormat is unknown; export it as INT_16 or IEEE_FLOAT_32");
        };
    ByteOrder order =
        header.is("UseBigEndianOrder", "YES", "NO")
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    long start = header.count("DataOffset");
    long bytes = Math.max(0, file.size() - start - header.count("TrailerSize"));
    long rowBytes = (long) resolutions.length * type.bytes();
    long stated = header.count("DataPoints");
    if (header.count("SegmentHeaderSize") + header.count("ChannelOffset") > 0) {
      throw input.error("it has headers inside its samples; export it again without them");
    }
    if (!isVectorized(header)) {
      if (stated == 0 && bytes % rowBytes != 0) {
        input.warn(
            "the file of samples ends within a sample; it is cut short, or has other channels");
      }
      long rows =
          stated == 0
              ? bytes / rowBytes
              : RecordLayout.wholeRecords(input, bytes, rowBytes, stated);
      return RecordLayout.ofOneType(file, start, rows, 1, type, order, resolutions);
    }
    if (stated == 0 ? bytes % rowBytes != 0 : stated > bytes / rowBytes) {
      throw input.damaged(
          "the vectorized samples are cut short, so their channels cannot be told apart");
    }
    long rows = stated == 0 ? bytes / rowBytes : stated;
    return RecordLayout.ofOneType(file, start, 1, rows, type, order, resolutions);
  }

  /** Without a DataFormat, the other keys tell. */
  private static boolean isText(Sections header) {
    Predicate<String> given = key -> !header.text(key, "").isEmpty();
    return (given.test("DataFormat") || given.test("BinaryFormat"))
        ? header.is("DataFormat", "ASCII", "BINARY")
        : Stream.of("DecimalSymbol", "SkipLines", "SkipColumns").anyMatch(given);
  }

  static boolean isVectorized(Sections header) {
    return header.is("DataOrientation", "VECTORIZED", "MULTIPLEXED");
  }

  private record BrainVisionContents(
      Input input, Sections header, List<Signal> signals, StoredSamples samples)
      implements Contents {

    @Override
    public String format() {
      return "BrainVision";
    }

    @Override
    public Timeline timeline(double rateHz) throws IOException {
      String name = header.text("MarkerFile", "");
      Optional<Path> file =
          name.isEmpty()
              ? Optional.empty()
              : FileNames.companion(input, name, isVamp(input) ? "amrk" : "vmrk");
      if (file.isEmpty() && !name.isEmpty()) {
        input.warn("the marker file " + name + " is missing, so there are no markers");
      }
      return MarkerFile.read(input, header, file, samples.count(), rateHz);
    }

    @Override
    public Rows rows(int[] chosen, double[] factors) throws IOException {
      return samples.rows(chosen, factors);
    }
  }
}
