package dev.phaselock.jobs.ssvep;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.bridge.text.Spelling;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Which markers start a trial, and of which target. */
public final class Labels {
  /** Stands for no target, unless a target has it as its id. */
  public static final String NONE = "none";

  private static final String UNLABELLED = "trial";
  private static final Pattern SPACES = Pattern.compile("[\\s\\h]+");

  private final Map<String, String> byText = new HashMap<>();

  /**
   * {@code markers} maps further texts to an id, to {@code trial} or to {@code none}. The text
   * {@code none} itself starts a trial only if the decoder {@code declines} some trials.
   */
  Labels(List<String> ids, Setting markers, boolean declines) {
    Map<String, String> own = new HashMap<>(Map.of(UNLABELLED, ""));
    ids.forEach(id -> own.put(plain(id), id));
    byText.putAll(own);
    own.putIfAbsent(NONE, NONE);
    if (declines) {
      byText.putIfAbsent(NONE, NONE);
    }
    markers
        .entries()
        .forEach(
            (text, meaning) -> {
              String id = own.get(plain(meaning.text()));
              if (id == null) {
                throw meaning.error(
                    "is '%s', which is neither a target's id nor 'trial' nor 'none'; did you mean '%s'?"
                        .formatted(meaning.text(), Spelling.nearest(meaning.text(), ids)));
              }
              byText.put(plain(text), id);
            });
  }

  /**
   * The target's id, which is empty for an unlabelled trial and {@link #NONE} for rest. Nothing for
   * any other marker.
   */
  public Optional<String> of(String markerText) {
    String text = plain(markerText);
    return Optional.ofNullable(byText.get(text))
        // The parts of an LSL marker were joined by commas in release 0.1.0, and are by slashes
        // now.
        .or(() -> Optional.ofNullable(byText.get(text.replace('/', ','))))
        .or(() -> Optional.ofNullable(byText.get(text.replace(',', '/'))))
        .or(() -> text.equalsIgnoreCase(UNLABELLED) ? Optional.of("") : Optional.empty());
  }

  /** Recorders pad their texts, as in {@code S 1}. Case is kept: a speller may have a and A. */
  static String plain(String text) {
    return SPACES.matcher(Normalizer.normalize(text, Normalizer.Form.NFC)).replaceAll(" ").strip();
  }
}
