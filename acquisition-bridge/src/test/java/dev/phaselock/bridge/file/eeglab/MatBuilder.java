package dev.phaselock.bridge.file.eeglab;

import dev.phaselock.bridge.file.Packed;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.Deflater;

/** Writes MAT-files from strings, numbers, float arrays and lists of maps (struct arrays). */
public final class MatBuilder {
  private MatBuilder() {}

  /** Two channels of six samples at 10 Hz, which count 1, 2, 3 ... and -1, -2, -3 ... */
  public static Map<String, Object> dataset() {
    Map<String, Object> eeg =
        new TreeMap<>(Map.of("nbchan", 2, "pnts", 6, "trials", 1, "srate", 10, "history", "x"));
    eeg.put("data", new double[] {1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6});
    eeg.put(
        "chanlocs",
        List.of(Map.of("labels", "Cz", "type", "EEG"), Map.of("labels", "Pz", "type", "")));
    eeg.put(
        "event", List.of(Map.of("type", 7, "latency", 2), Map.of("type", "gö", "latency", 5.2)));
    return eeg;
  }

  public static byte[] bytes(Map<String, ?> variables, boolean compressed) {
    Packed out = new Packed().field(124, "MATLAB 5.0 MAT-file").whole(2, 0x100).text("IM");
    variables.forEach(
        (name, value) -> out.raw(compressed ? deflated(matrix(name, value)) : matrix(name, value)));
    return out.bytes();
  }

  public static byte[] deflated(byte[] bytes) {
    Deflater deflater = new Deflater();
    deflater.setInput(bytes);
    deflater.finish();
    byte[] packed = new byte[bytes.length + 100];
    int size = deflater.deflate(packed);
    deflater.end();
    return new Packed().whole(4, 15, size).raw(Arrays.copyOf(packed, size)).bytes();
  }

  private static byte[] matrix(String name, Object value) {
    if (value instanceof String text) {
      return matrix(
          name,
          4,
          text.length(),
          element(4, new Packed().raw(text.getBytes(StandardCharsets.UTF_16LE))));
    }
    if (value instanceof Number number) {
      return matrix(name, 6, 1, element(9, new Packed().doubles(number.doubleValue())));
    }
    if (value instanceof double[] values) {
      return matrix(name, 7, values.length, element(7, new Packed().floats(values)));
    }
    List<?> structs = (List<?>) value;
    Packed names = new Packed();
    new TreeMap<>((Map<?, ?>) structs.get(0))
        .keySet()
        .forEach(key -> names.text((String) key).zerosTo((names.size() + 31) / 32 * 32));
    Packed body = new Packed().raw(element(5, new Packed().whole(4, 32))).raw(element(1, names));
    structs.forEach(
        each ->
            new TreeMap<>((Map<?, ?>) each).values().forEach(field -> body.raw(matrix("", field))));
    return matrix(name, 2, structs.size(), body.bytes());
  }

  private static byte[] matrix(String name, int arrayClass, int count, byte[] body) {
    Packed head = new Packed().raw(element(6, new Packed().whole(4, arrayClass, 0)));
    return element(
        14,
        head.raw(element(5, new Packed().whole(4, 1, count)))
            .raw(element(1, new Packed().text(name)))
            .raw(body));
  }

  private static byte[] element(int type, Packed content) {
    boolean small = content.size() > 0 && content.size() <= 4;
    Packed out = new Packed().whole(small ? 2 : 4, type, content.size()).raw(content.bytes());
    return out.zerosTo((out.size() + 7) / 8 * 8).bytes();
  }
}
