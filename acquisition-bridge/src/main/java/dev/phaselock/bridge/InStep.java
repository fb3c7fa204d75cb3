package dev.phaselock.bridge;

import dev.phaselock.schemas.Block;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The blocks of several recordings, in the order in which they are due. A recording is open only
 * while its time lasts.
 */
public final class InStep implements BlockSource {
  /**
   * A recording whose blocks are due at their wall times.
   *
   * @param open opens it with so many samples in a block, any number of times
   * @param offsetUs what its group adds to its wall times
   */
  public record Member(IntFunction<BlockSource> open, long offsetUs) {}

  /** A recording on any clock. It is opened at {@code startUs}, before its first block is due. */
  public record Track(Supplier<BlockSource> open, long startUs, ToLongFunction<Block> dueUs) {}

  private record Open(BlockSource source, ToLongFunction<Block> dueUs, int rank) {}

  private record Due(Open from, long timeUs, Block block) {}

  private final int maxOpen;
  private final ArrayDeque<Track> waiting;
  private final PriorityQueue<Due> playing =
      new PriorityQueue<>(
          Comparator.comparingLong(Due::timeUs).thenComparingInt(due -> due.from().rank()));
  private @Nullable Block afterGap;
  private long nowUs = Long.MIN_VALUE;
  private int lateStarts;

  /**
   * Looks at each recording's first sample.
   *
   * @param mostSamples in a block
   * @param slackUs the longest that a block may last
   */
  public InStep(List<Member> members, int mostSamples, long slackUs) {
    this(tracks(members, mostSamples, slackUs), Integer.MAX_VALUE);
  }

  /**
   * A track that finds {@code maxOpen} others open waits for a place, and plays that much later.
   */
  public InStep(List<Track> tracks, int maxOpen) {
    this.maxOpen = maxOpen;
    waiting =
        new ArrayDeque<>(tracks.stream().sorted(Comparator.comparingLong(Track::startUs)).toList());
  }

  private static List<Track> tracks(List<Member> members, int mostSamples, long slackUs) {
    List<Track> tracks = new ArrayList<>();
    for (Member member : members) {
      try (BlockSource source = member.open().apply(1)) {
        Block first = source.next();
        if (first != null) {
          Block.Header header = first.header();
          int fitting =
              BlockSizes.lasting((double) slackUs / 1e6, header.rateHz(), header.channels().size());
          tracks.add(
              new Track(
                  () -> member.open().apply(Math.min(mostSamples, fitting)),
                  first.timeUs() + member.offsetUs(),
                  block -> block.timeUs() + member.offsetUs()));
        }
      }
    }
    return tracks;
  }

  /** When the next block is due, or {@link Long#MAX_VALUE} after the last. */
  public long nextDueUs() {
    if (afterGap != null) {
      return nowUs;
    }
    admit();
    return playing.isEmpty() ? Long.MAX_VALUE : playing.element().timeUs();
  }

  /** How many tracks have had to wait for a place, and so are out of step. */
  public int lateStarts() {
    return lateStarts;
  }

  @Override
  public @Nullable Block next() {
    Block early = afterGap;
    if (early != null) {
      afterGap = null;
      return early;
    }
    admit();
    Due head = playing.poll();
    if (head == null) {
      return null;
    }
    nowUs = head.timeUs();
    Block next = read(head.from());
    if (next != null && next.firstSample() > head.block().endSample()) {
      // The first sample after a gap goes at once, since it is what flushes the segment before.
      afterGap = next.count() > 1 ? firstSampleOf(next) : next;
      next = next.count() > 1 ? restOf(next) : read(head.from());
    }
    queue(head.from(), next);
    return head.block();
  }

  private void admit() {
    while (!waiting.isEmpty()
        && playing.size() < maxOpen
        && (playing.isEmpty() || waiting.element().startUs() <= playing.element().timeUs())) {
      Track track = waiting.remove();
      long lateUs = Math.max(nowUs, track.startUs()) - track.startUs();
      lateStarts += lateUs > 0 ? 1 : 0;
      Open open =
          new Open(
              track.open().get(),
              block -> track.dueUs().applyAsLong(block) + lateUs,
              -waiting.size());
      queue(open, read(open));
    }
  }

  /** A source that fails is in no queue, so nothing else would close it. */
  private static @Nullable Block read(Open from) {
    try {
      return from.source().next();
    } catch (RuntimeException e) {
      from.source().close();
      throw e;
    }
  }

  private void queue(Open from, @Nullable Block next) {
    if (next == null) {
      from.source().close();
    } else {
      playing.add(new Due(from, from.dueUs().applyAsLong(next), next));
    }
  }

  private static Block firstSampleOf(Block block) {
    return new Block(
        block.header(),
        block.firstSample(),
        block.timeUs(),
        Arrays.copyOf(block.samplesUv(), block.header().channels().size()),
        block.markers(),
        block.notices(),
        false);
  }

  private static Block restOf(Block block) {
    float[] values = block.samplesUv();
    return new Block(
        block.header(),
        block.firstSample() + 1,
        block.timeUs() + Math.round(1e6 / block.header().rateHz()),
        Arrays.copyOfRange(values, block.header().channels().size(), values.length),
        List.of(),
        List.of(),
        block.endOfRecording());
  }

  @Override
  public void close() {
    playing.forEach(each -> each.from().source().close());
  }
}
