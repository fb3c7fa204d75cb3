package dev.phaselock.cli.broker;

import java.io.File;
import java.nio.file.Path;

/**
 * What a broker's folder and its disk hold at one moment.
 *
 * @param recordBytes in the segments of all partitions
 * @param otherBytes in indexes, metadata and whatever else stays in the folder
 * @param freeBytes on the disk, once the segments that are being deleted have gone
 */
record DiskUsage(long recordBytes, long otherBytes, long freeBytes, long diskBytes) {
  static final String METADATA_LOG = "__cluster_metadata-0";
  private static final int BLOCK_BYTES = 4096;

  /** Files come and go meanwhile, which {@link File} puts up with. */
  static DiskUsage of(Path data) {
    long records = 0;
    long other = 0;
    long leaving = 0;
    for (File entry : within(data.toFile())) {
      other += blocks(entry.length());
      for (File file : within(entry)) {
        long length = file.length();
        if (file.getName().endsWith(".deleted")) {
          leaving += length;
        } else if (file.getName().endsWith(".log") && !entry.getName().equals(METADATA_LOG)) {
          records += length;
          other += blocks(length) - length;
        } else {
          other += blocks(length);
        }
      }
    }
    long disk = data.toFile().getTotalSpace();
    // Some network file systems give no size.
    return disk == 0
        ? new DiskUsage(records, other, Long.MAX_VALUE / 2, Long.MAX_VALUE / 2)
        : new DiskUsage(records, other, data.toFile().getUsableSpace() + leaving, disk);
  }

  static File[] within(File folder) {
    File[] files = folder.listFiles();
    return files == null ? new File[0] : files;
  }

  long marginBytes() {
    return DiskPolicy.marginBytes(diskBytes);
  }

  private static long blocks(long length) {
    return (length + BLOCK_BYTES - 1) / BLOCK_BYTES * BLOCK_BYTES;
  }
}
