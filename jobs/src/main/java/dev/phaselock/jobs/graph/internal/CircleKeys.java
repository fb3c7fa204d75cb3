package dev.phaselock.jobs.graph.internal;

import dev.phaselock.jobs.graph.Inbound;
import dev.phaselock.jobs.groups.Roster;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.functions.MapFunction;

/**
 * Gives the recordings of a circle keys in one key group. One task then takes them in the reader's
 * order, where the network's buffers could hold one member minutes behind another.
 */
public final class CircleKeys implements MapFunction<Inbound, Inbound> {
  private static final long serialVersionUID = 1L;
  private static final int REMEMBERED = 10_000;

  private final Roster roster;
  private final Map<String, String> keys = new HashMap<>();

  public CircleKeys(Roster roster) {
    this.roster = roster;
  }

  @Override
  public Inbound map(Inbound inbound) {
    Roster.Member member =
        inbound.key().isEmpty() ? null : roster.members().get(Inbound.subjectOf(inbound.key()));
    if (member == null) {
      return inbound;
    }
    if (keys.size() > REMEMBERED) {
      keys.clear();
    }
    String key = keys.computeIfAbsent(inbound.key(), plain -> Inbound.inCircle(plain, roster));
    return inbound instanceof Inbound.Raw raw
        ? new Inbound.Raw(key, raw.origin(), raw.kafkaKey(), raw.fingerprint(), raw.value())
        : new Inbound.Decoded(key, ((Inbound.Decoded) inbound).block());
  }
}
