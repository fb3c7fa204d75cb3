package dev.phaselock.bridge.live.lsl;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.phaselock.bridge.InputException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An LSL stream of type Markers, with one channel of text. Pushing never waits for an inlet. */
public final class MarkerOutlet implements AutoCloseable {
  private static final int STRING_FORMAT = 3;
  private static final double IRREGULAR_RATE = 0;

  /** In hundreds of markers, for an inlet that falls behind. */
  private static final int BUFFER = 10;

  /** The part of liblsl's C interface that an outlet needs. JNA calls it, so it is public. */
  public interface Calls extends Library {
    Pointer lsl_create_streaminfo(
        String name, String type, int channels, double rateHz, int format, String sourceId);

    @Nullable Pointer lsl_create_outlet(Pointer info, int chunk, int buffer);

    int lsl_push_sample_str(Pointer outlet, String[] texts);

    void lsl_destroy_outlet(Pointer outlet);
  }

  private final Calls calls;
  private final Pointer outlet;

  /** Announces the stream on every network interface, as liblsl does. */
  public MarkerOutlet(String name) {
    Liblsl library = Liblsl.load();
    calls =
        Native.load(
            Native.getNativeLibrary(library).getName(),
            Calls.class,
            Map.of(Library.OPTION_STRING_ENCODING, "UTF-8"));
    // With a source id, an inlet finds the stream again after a restart.
    Pointer info =
        calls.lsl_create_streaminfo(
            name, "Markers", 1, IRREGULAR_RATE, STRING_FORMAT, "phaselock-" + name);
    Pointer created = calls.lsl_create_outlet(info, 1, BUFFER);
    library.lsl_destroy_streaminfo(info);
    if (created == null) {
      throw new InputException(
          "liblsl cannot open the stream " + name + "; check that a network interface is up");
    }
    outlet = created;
  }

  /** Stamps the marker with the present time. */
  public void push(String text) {
    calls.lsl_push_sample_str(outlet, new String[] {text});
  }

  @Override
  public void close() {
    calls.lsl_destroy_outlet(outlet);
  }
}
