package dev.phaselock.cli.run;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.schemas.Block;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The blocks of several recordings, in the order of their wall times. A recording is open only
 * while its time lasts.
 */
public final class InStep implements BlockSource {
  private static final int USUAL_VALUES = 1 << 16;

  /**
   * One recording.
   *
   * @param open opens it with so many samples in a block, any number of times
   * @param offsetUs what its group adds to its wall times
   */
  public record Member(IntFunction<BlockSource> open, long offsetUs) {}

  private record Waiting(Member member, long dueUs, int blockSamples) {}

  private record Playing(BlockSource source, long offsetUs, long dueUs, int rank, Block next) {}

  private final ArrayDeque<Waiting> waiting;
  private final PriorityQueue<Playing> playing =
      new PriorityQueue<>(Comparator.comparingLong(Playing::dueUs).thenComparingInt(Playing::rank));
  private final ArrayDeque<Block> ready = new ArrayDeque<>();

  /**
   * Looks at each recording's first sample.
   *
   * @param mostSamples in a block
   * @param slackUs the longest that a block may last
   */
  public InStep(List<Member> members, int mostSamples, long slackUs) {
    List<Waiting> found = new ArrayList<>();
    for (Member member : members) {
      try (BlockSource source = member.open().apply(1)) {
        Block first = source.next();
        if (first != null) {
          double fitting =
              Math.min(
                  (double) slackUs / 1e6 * first.header().rateHz(),
                  Math.min(mostSamples, USUAL_VALUES / first.header().channels().size()));
          found.add(
              new Waiting(member, first.timeUs() + member.offsetUs(), (int) Math.max(1, fitting)));
        }
      }
    }
    found.sort(Comparator.comparingLong(Waiting::dueUs));
    waiting = new ArrayDeque<>(found);
  }

  @Override
  public @Nullable Block next() {
    while (ready.isEmpty() && !(waiting.isEmpty() && playing.isEmpty())) {
      if (playing.isEmpty()
          || (!waiting.isEmpty() && waiting.element().dueUs() <= playing.element().dueUs())) {
        Waiting first = waiting.remove();
        BlockSource source = first.member().open().apply(first.blockSamples());
        queue(source, first.member().offsetUs(), -waiting.size(), source.next());
      } else {
        play(playing.remove());
      }
    }
    return ready.poll();
  }

  /** The first sample after a gap goes at once, since it is what flushes the segment before. */
  private void play(Playing head) {
    ready.add(head.next());
    Block next = head.source().next();
    if (next != null && next.firstSample() > head.next().endSample() && next.count() > 1) {
      int channels = next.header().channels().size();
      float[] values = next.samplesUv();
      ready.add(
          new Block(
              next.header(),
              next.firstSample(),
              next.timeUs(),
              Arrays.copyOf(values, channels),
              next.markers(),
              next.notices(),
              false));
      next =
          new Block(
              next.header(),
              next.firstSample() + 1,
              next.timeUs() + Math.round(1e6 / next.header().rateHz()),
              Arrays.copyOfRange(values, channels, values.length),
              List.of(),
              List.of(),
              next.endOfRecording());
    }
    queue(head.source(), head.offsetUs(), head.rank(), next);
  }

  private void queue(BlockSource source, long offsetUs, int rank, @Nullable Block next) {
    if (next == null) {
      source.close();
    } else {
      playing.add(new Playing(source, offsetUs, next.timeUs() + offsetUs, rank, next));
    }
  }

  @Override
  public void close() {
    playing.forEach(each -> each.source().close());
  }
}
