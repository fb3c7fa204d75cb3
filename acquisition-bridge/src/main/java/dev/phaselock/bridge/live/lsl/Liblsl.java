package dev.phaselock.bridge.live.lsl;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.phaselock.bridge.InputException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The part of liblsl's C interface that an inlet needs. JNA calls it, so it is public. */
public interface Liblsl extends Library {
  /** Names the library's file. pylsl's variable serves too. */
  String VARIABLE = "PHASELOCK_LIBLSL";

  /** Loads the library. Nothing uses the network before a stream is looked for. */
  static Liblsl load() {
    Map<String, String> environment = System.getenv();
    return load(environment.getOrDefault(VARIABLE, environment.getOrDefault("PYLSL_LIB", "lsl")));
  }

  static Liblsl load(String file) {
    try {
      return Native.load(file, Liblsl.class, Map.of(Library.OPTION_STRING_ENCODING, "UTF-8"));
    } catch (UnsatisfiedLinkError e) {
      throw new InputException(
          ("liblsl cannot be loaded as '%s'; install it from https://github.com/sccn/liblsl/releases"
                  + " or with 'conda install -c conda-forge liblsl', and set %s to the path of"
                  + " liblsl.so, liblsl.dylib or lsl.dll")
              .formatted(file, VARIABLE),
          e);
    }
  }

  double lsl_local_clock();

  Pointer lsl_create_continuous_resolver(double forgetAfterS);

  int lsl_resolver_results(Pointer resolver, Pointer[] infos, int capacity);

  void lsl_destroy_continuous_resolver(Pointer resolver);

  void lsl_destroy_streaminfo(Pointer info);

  String lsl_get_name(Pointer info);

  String lsl_get_type(Pointer info);

  String lsl_get_source_id(Pointer info);

  String lsl_get_uid(Pointer info);

  String lsl_get_hostname(Pointer info);

  int lsl_get_channel_count(Pointer info);

  int lsl_get_channel_format(Pointer info);

  double lsl_get_nominal_srate(Pointer info);

  Pointer lsl_get_desc(Pointer info);

  @Nullable Pointer lsl_child(@Nullable Pointer element, String name);

  @Nullable Pointer lsl_next_sibling_n(@Nullable Pointer element, String name);

  String lsl_child_value_n(@Nullable Pointer element, String name);

  @Nullable Pointer lsl_create_inlet(Pointer info, int bufferS, int maxChunk, int recover);

  void lsl_destroy_inlet(Pointer inlet);

  Pointer lsl_get_fullinfo(Pointer inlet, double timeoutS, int[] error);

  void lsl_open_stream(Pointer inlet, double timeoutS, int[] error);

  double lsl_time_correction(Pointer inlet, double timeoutS, int[] error);

  double lsl_pull_sample_f(Pointer inlet, float[] values, int count, double timeoutS, int[] error);

  double lsl_pull_sample_str(
      Pointer inlet, Pointer[] texts, int count, double timeoutS, int[] error);

  void lsl_destroy_string(Pointer text);
}
