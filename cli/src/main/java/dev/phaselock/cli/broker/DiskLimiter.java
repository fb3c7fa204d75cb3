package dev.phaselock.cli.broker;

import dev.phaselock.bridge.publish.Topics;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.kafka.storage.internals.log.LogSegment;
import org.apache.kafka.storage.internals.log.LogStartOffsetIncrementReason;
import org.apache.kafka.storage.internals.log.UnifiedLog;

/** Deletes the oldest segments of all topics, to stay within the folder's limit and the disk. */
final class DiskLimiter {
  /** Kafka compacts only closed segments. */
  private static final long COMPACTED_SEGMENT_BYTES = 4 << 20;

  private static final long LEAST_SEGMENT_BYTES = 16 << 10;

  /** A closed segment, which ends before {@code endOffset}. */
  private record Closed(UnifiedLog log, long endOffset, long bytes, long writtenMs) {}

  private final Path data;
  private final DiskPolicy policy;
  private final Warnings warnings;
  private final DiskForecast forecast = new DiskForecast();
  private long peakBytes;
  private volatile long halfwayMs;

  DiskLimiter(Path data, DiskPolicy policy) {
    this.data = data;
    this.policy = policy;
    warnings = new Warnings(policy.say());
  }

  /** Records from before this time have used up half of the room that lies ahead of a new one. */
  long halfwayMs() {
    return halfwayMs;
  }

  void check(List<UnifiedLog> logs) throws IOException {
    DiskUsage usage = DiskUsage.of(data);
    peakBytes = Math.max(peakBytes, usage.recordBytes());
    long byFolder = folderBudget(usage);
    long byDisk = diskBudget(usage);
    long budget = Math.min(byFolder, byDisk);
    forecast
        .warning(usage, byFolder, System.nanoTime())
        .ifPresent(
            outlook ->
                warnings.say(
                    "filling",
                    "warning: the disk of %s %s; free some space, lower --retention, or set --max-disk."
                        .formatted(data, outlook)));
    for (UnifiedLog log : logs) {
      // The open segments, which cannot be deleted, then hold a quarter of the budget at most.
      rollIfDue(log, Math.max(LEAST_SEGMENT_BYTES, budget / 4 / logs.size()));
    }
    List<Closed> oldestFirst = usage.recordBytes() > budget / 2 ? closed(logs) : List.of();
    halfwayMs = latestMs(first(oldestFirst, usage.recordBytes() - budget / 2));
    List<Closed> surplus = first(oldestFirst, usage.recordBytes() - budget);
    for (Closed segment : surplus) {
      segment
          .log()
          .maybeIncrementLogStartOffset(
              segment.endOffset(), LogStartOffsetIncrementReason.SegmentDeletion);
      segment.log().deleteOldSegments();
    }
    if (!surplus.isEmpty()) {
      report(byDisk < byFolder, latestMs(surplus));
    }
  }

  private long folderBudget(DiskUsage usage) {
    long left = policy.targetBytes() - usage.otherBytes();
    long least = policy.maxBytes() / 16;
    if (left < least) {
      warnings.say(
          "small",
          "warning: %s holds %s besides its records, so it may exceed --max-disk; raise that, or use fewer partitions."
              .formatted(data, Sizes.text(usage.otherBytes())));
    }
    return Math.max(left, least);
  }

  /** Another program that fills the disk gets half of the records' room, and no more. */
  private long diskBudget(DiskUsage usage) {
    long room = usage.recordBytes() + usage.freeBytes();
    return Math.max(room - usage.marginBytes(), Math.max(room, peakBytes) / 2);
  }

  /** Also by the span of its records' times, for topics made without {@code segment.ms}. */
  private static void rollIfDue(UnifiedLog log, long segmentBytes) throws IOException {
    LogSegment open = log.activeSegment();
    if (open.size() == 0) {
      return;
    }
    long nowMs = System.currentTimeMillis();
    long retentionMs = log.config().retentionMs;
    boolean due =
        log.config().delete
            ? open.size() > segmentBytes
                || (retentionMs > 0
                    && open.timeWaitedForRoll(nowMs, open.largestTimestamp())
                        > retentionMs / Topics.SEGMENTS_IN_RETENTION)
            : open.size() > Math.min(segmentBytes, COMPACTED_SEGMENT_BYTES);
    if (due) {
      log.roll();
    }
  }

  private static List<Closed> closed(List<UnifiedLog> logs) {
    List<Closed> all = new ArrayList<>();
    for (UnifiedLog log : logs) {
      List<LogSegment> segments = log.config().delete ? log.logSegments() : List.of();
      long writtenMs = 0;
      for (int i = 1; i < segments.size(); i++) {
        LogSegment segment = segments.get(i - 1);
        // A partition is cut from its head, even if the clock was set back.
        writtenMs = Math.max(writtenMs, segment.lastModified());
        long endOffset = segments.get(i).baseOffset();
        if (endOffset <= log.highWatermark()) {
          all.add(new Closed(log, endOffset, segment.size(), writtenMs));
        }
      }
    }
    all.sort(Comparator.comparingLong(Closed::writtenMs));
    return all;
  }

  /** The fewest from the start that hold so many bytes. */
  private static List<Closed> first(List<Closed> segments, long bytes) {
    int count = 0;
    for (long sum = 0; sum < bytes && count < segments.size(); count++) {
      sum += segments.get(count).bytes();
    }
    return segments.subList(0, count);
  }

  private static long latestMs(List<Closed> segments) {
    return segments.isEmpty() ? 0 : segments.get(segments.size() - 1).writtenMs();
  }

  private void report(boolean diskIsFull, long deletedUntilMs) {
    Instant until = Instant.ofEpochMilli(deletedUntilMs).truncatedTo(ChronoUnit.SECONDS);
    if (diskIsFull) {
      warnings.say(
          "full",
          "warning: the disk of %s is nearly full, so the broker deletes its oldest samples and results, now those until %s; free some space."
              .formatted(data, until));
    } else {
      warnings.say(
          "limit",
          "To stay within --max-disk, the broker deletes its oldest samples and results, now those until %s."
              .formatted(until));
    }
  }
}
