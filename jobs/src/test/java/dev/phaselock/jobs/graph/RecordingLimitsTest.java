package dev.phaselock.jobs.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.schemas.Block;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecordingLimitsTest {
  private static final long MB = 1 << 20;

  private long liveBytes = 50 * MB;
  private int measurements;
  private final RecordingLimits limits =
      new RecordingLimits(
          new HeapBudget(
              1000 * MB,
              () -> {
                measurements++;
                return liveBytes;
              }));

  /** Opening allocates three times what stays. */
  private boolean open(String subject, String recording, String publisher, long bytes) {
    if (limits
        .objection(new Block.Header(subject, recording, publisher, 100, List.of("Cz")))
        .isPresent()) {
      return false;
    }
    limits.opened(Inbound.keyOf(subject, recording), publisher, 3 * bytes);
    liveBytes += bytes;
    return true;
  }

  @Test
  void oneSubjectIsRefusedAtItsLimitUntilARecordingEnds() {
    assertThat(IntStream.range(0, 1000).filter(n -> open("a", "r" + n, "p" + n, 1000)).count())
        .isEqualTo(256);
    assertThat(open("b", "r", "amp", 1000)).isTrue();
    limits.closed(Inbound.keyOf("a", "r0"));
    assertThat(open("a", "next", "amp", 1000)).isTrue();
    assertThat(measurements).isZero();
  }

  @Test
  void onePublisherCannotTakeTheLastOfTheHeap() {
    long opened = IntStream.range(0, 5000).filter(n -> open("s" + n, "r", "bad", MB)).count();
    // Half of 60% of the heap, less the 50 MB that were taken. The estimate may be 2% of the heap
    // ahead.
    assertThat(opened).isBetween(230L, 250L);

    liveBytes += opened * MB;
    limits.saved();
    assertThat(open("other", "r", "amp", MB)).isTrue();
    assertThat(measurements).isLessThan(20);
  }

  @Test
  void aSubjectsTombstonesPushOutOnlyItsOwn() {
    limits.closed(Inbound.keyOf("other", "r"));
    List<String> dropped = new ArrayList<>();
    for (int n = 0; n < 2002; n++) {
      limits
          .closed(Inbound.keyOf("a", "r" + n))
          .ifPresent(
              key -> {
                dropped.add(key);
                limits.forget(key);
              });
    }
    assertThat(dropped).containsExactly("1:ar0", "1:ar1");
  }
}
