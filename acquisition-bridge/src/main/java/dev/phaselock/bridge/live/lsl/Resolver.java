package dev.phaselock.bridge.live.lsl;

import com.sun.jna.Pointer;
import dev.phaselock.bridge.text.ForeignText;
import java.util.ArrayList;
import java.util.List;

/** Watches the network for streams. */
final class Resolver implements AutoCloseable {
  private static final int MAX_STREAMS = 1024;
  private static final double FORGET_AFTER_S = 2;
  private static final int FLOAT_FORMAT = 1;
  private static final int STRING_FORMAT = 3;

  /** A stream on offer. Its {@code info} is valid until the next look. */
  record Offer(
      Pointer info,
      String name,
      String type,
      String sourceId,
      String uid,
      String host,
      int channels,
      double rateHz,
      boolean text,
      boolean floats) {
    boolean isCalled(String wanted) {
      return name.equals(wanted) || sourceId.equals(wanted);
    }

    /** Whether the same sender offers both, perhaps one after the other. */
    boolean isLike(Offer other) {
      return name.equals(other.name)
          && sourceId.equals(other.sourceId)
          && host.equals(other.host)
          && type.equals(other.type);
    }

    /** A sender that makes its stream anew may leave the old connection open, and silent. */
    boolean isReplacedIn(List<Offer> offers) {
      return offers.stream().anyMatch(this::isLike)
          && offers.stream().noneMatch(other -> other.uid.equals(uid));
    }

    @Override
    public String toString() {
      return ForeignText.withoutControls(
          "'%s' (source id '%s' on %s)".formatted(name, sourceId, host));
    }
  }

  private final Liblsl lsl;
  private final Pointer resolver;
  private final List<Offer> offers = new ArrayList<>();

  Resolver(Liblsl lsl) {
    this.lsl = lsl;
    resolver = lsl.lsl_create_continuous_resolver(FORGET_AFTER_S);
  }

  /** The streams that have answered lately. */
  List<Offer> look() {
    forget();
    Pointer[] infos = new Pointer[MAX_STREAMS];
    int count = lsl.lsl_resolver_results(resolver, infos, infos.length);
    for (int i = 0; i < count; i++) {
      Pointer info = infos[i];
      offers.add(
          new Offer(
              info,
              lsl.lsl_get_name(info),
              lsl.lsl_get_type(info),
              lsl.lsl_get_source_id(info),
              lsl.lsl_get_uid(info),
              lsl.lsl_get_hostname(info),
              lsl.lsl_get_channel_count(info),
              lsl.lsl_get_nominal_srate(info),
              lsl.lsl_get_channel_format(info) == STRING_FORMAT,
              lsl.lsl_get_channel_format(info) == FLOAT_FORMAT));
    }
    return List.copyOf(offers);
  }

  private void forget() {
    offers.forEach(offer -> lsl.lsl_destroy_streaminfo(offer.info()));
    offers.clear();
  }

  @Override
  public void close() {
    forget();
    lsl.lsl_destroy_continuous_resolver(resolver);
  }
}
