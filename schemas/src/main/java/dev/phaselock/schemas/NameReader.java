package dev.phaselock.schemas;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.io.BinaryDecoder;

/**
 * Reads arrays of strings. Most records name the same channels as the one before, so a name that
 * stands where it stood then is not decoded again.
 */
final class NameReader {
  private record Name(byte[] utf8, String text) {}

  private final List<Name> latest = new ArrayList<>();
  private byte[] scratch = new byte[0];

  List<String> read(BinaryDecoder in, int mostBytes) throws IOException {
    List<String> names = new ArrayList<>(latest.size());
    for (long count = in.readArrayStart(); count != 0; count = in.arrayNext()) {
      for (long i = 0; i < count; i++) {
        int length = RecordCodec.bounded(in.readLong(), mostBytes);
        scratch = scratch.length < length ? new byte[length] : scratch;
        in.readFixed(scratch, 0, length);
        names.add(nameAt(names.size(), length));
      }
    }
    return names;
  }

  private String nameAt(int place, int length) {
    Name known = place < latest.size() ? latest.get(place) : null;
    if (known != null && Arrays.equals(known.utf8(), 0, known.utf8().length, scratch, 0, length)) {
      return known.text();
    }
    Name name =
        new Name(
            Arrays.copyOf(scratch, length), new String(scratch, 0, length, StandardCharsets.UTF_8));
    if (known == null) {
      latest.add(name);
    } else {
      latest.set(place, name);
    }
    return name.text();
  }
}
