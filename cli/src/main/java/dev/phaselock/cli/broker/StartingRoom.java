package dev.phaselock.cli.broker;

import dev.phaselock.bridge.InputException;
import dev.phaselock.schemas.Topic;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.apache.kafka.common.errors.CorruptRecordException;
import org.apache.kafka.common.record.FileRecords;
import org.apache.kafka.common.record.RecordBatch;
import org.apache.kafka.storage.internals.log.LogFileUtils;

/**
 * Makes room on a full disk before the broker starts: by deleting a file that was written for the
 * purpose, and failing that, the oldest segments.
 */
final class StartingRoom {
  static final String RESERVE = "phaselock.reserve";

  /** Flink unpacks 21 MB beside the broker's folder. */
  private static final long WANTED_BYTES = 32 << 20;

  private static final long LEAST_BYTES = 1 << 20;
  private static final Pattern SEGMENT = Pattern.compile("\\d{20}\\.log");

  /** Kafka's own topics and the record of the configurations are never cut. */
  private static final Pattern KEPT = Pattern.compile("__.*|.*\\.configurations-\\d+");

  private static final Pattern SAMPLES = Pattern.compile(".*\\." + Topic.SAMPLES.label() + "-\\d+");

  private record Segment(File file, boolean last, long writtenMs) {
    boolean holdsResults() {
      return !SAMPLES.matcher(file.getParentFile().getName()).matches();
    }
  }

  private StartingRoom() {}

  static void make(Path data, DiskPolicy policy) throws IOException {
    long diskBytes = data.toFile().getTotalSpace();
    if (diskBytes == 0) {
      return;
    }
    long wanted = Math.min(WANTED_BYTES, diskBytes / 2);
    if (free(data) >= wanted) {
      reserve(data, Math.min(wanted, policy.maxBytes() / 8), diskBytes);
      return;
    }
    Files.deleteIfExists(data.resolve(RESERVE));
    long deleted = free(data) < wanted * 7 / 8 ? deleteOldest(data, wanted - free(data)) : 0;
    if (deleted > 0) {
      policy
          .say()
          .accept(
              "warning: the disk of %s was full, so the broker deleted its oldest %s of records to start."
                  .formatted(data, Sizes.text(deleted)));
    }
    if (free(data) < LEAST_BYTES) {
      throw new InputException(
          "%s: the disk is full, and the broker holds too little to make room; free %s there"
              .formatted(data, Sizes.text(wanted)));
    }
  }

  private static long free(Path data) {
    return data.toFile().getUsableSpace();
  }

  private static void reserve(Path data, long bytes, long diskBytes) throws IOException {
    Path file = data.resolve(RESERVE);
    if (file.toFile().length() == bytes) {
      return;
    }
    Files.deleteIfExists(file);
    if (free(data) - bytes < Math.max(bytes, DiskPolicy.marginBytes(diskBytes))) {
      return;
    }
    // Zeros would take no room on a disk that compresses.
    byte[] noise = new byte[1 << 20];
    new Random(0).nextBytes(noise);
    try (OutputStream out = Files.newOutputStream(file)) {
      for (long left = bytes; left > 0; left -= noise.length) {
        out.write(noise, 0, (int) Math.min(left, noise.length));
      }
    }
  }

  /** Deletes nothing unless that frees enough. Returns the bytes that it deleted. */
  private static long deleteOldest(Path data, long bytes) throws IOException {
    List<Segment> segments = segments(data);
    if (segments.stream().mapToLong(segment -> segment.file().length()).sum() < bytes) {
      return 0;
    }
    long deleted = 0;
    for (int i = 0; deleted < bytes; i++) {
      deleted += segments.get(i).file().length();
      delete(segments.get(i));
    }
    return deleted;
  }

  /** Closed ones by age, and then the partitions' last ones, of which the samples go first. */
  private static List<Segment> segments(Path data) {
    List<Segment> all = new ArrayList<>();
    for (File partition : DiskUsage.within(data.toFile())) {
      if (KEPT.matcher(partition.getName()).matches()) {
        continue;
      }
      List<File> files =
          Arrays.stream(DiskUsage.within(partition))
              .filter(file -> SEGMENT.matcher(file.getName()).matches())
              .sorted()
              .toList();
      long writtenMs = 0;
      for (int i = 0; i < files.size(); i++) {
        writtenMs = Math.max(writtenMs, files.get(i).lastModified());
        if (files.get(i).length() > 0) {
          all.add(new Segment(files.get(i), i == files.size() - 1, writtenMs));
        }
      }
    }
    all.sort(
        Comparator.comparing(Segment::last)
            .thenComparing(segment -> segment.last() && segment.holdsResults())
            .thenComparingLong(Segment::writtenMs));
    return all;
  }

  private static void delete(Segment segment) throws IOException {
    File partition = segment.file().getParentFile();
    long base = LogFileUtils.offsetFromFile(segment.file());
    long next = segment.last() ? nextOffset(segment.file(), base) : base;
    if (next > base) {
      // An empty segment makes the offsets count on.
      Files.createFile(LogFileUtils.logFile(partition, next).toPath());
    }
    for (File file :
        List.of(
            segment.file(),
            LogFileUtils.offsetIndexFile(partition, base),
            LogFileUtils.timeIndexFile(partition, base),
            LogFileUtils.transactionIndexFile(partition, base))) {
      Files.deleteIfExists(file.toPath());
    }
    if (segment.last() && next == base) {
      Files.createFile(segment.file().toPath());
    }
  }

  private static long nextOffset(File segment, long base) throws IOException {
    long next = base;
    FileRecords records = FileRecords.open(segment, false);
    try {
      for (RecordBatch batch : records.batches()) {
        next = batch.nextOffset();
      }
    } catch (CorruptRecordException torn) {
      // The disk filled in the middle of this batch, which was never acknowledged.
      return next;
    } finally {
      records.closeHandlers();
    }
    return next;
  }
}
