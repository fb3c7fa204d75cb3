package dev.phaselock.cli.broker;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class DiskForecastTest {
  private static final long GB = 1L << 30;

  private final DiskForecast forecast = new DiskForecast();

  @Test
  void growthThatFillsTheDiskWithinADayIsAnnounced() {
    assertThat(at(0, 0, DiskPolicy.UNLIMITED)).isEmpty();
    // 1 GB a minute, into 499 GB less the margin of half a gigabyte.
    assertThat(at(1, 1, DiskPolicy.UNLIMITED))
        .contains("has only 499GB free, which at this rate lasts 8 h");
  }

  @Test
  void growthTowardsALimitThatFitsIsNot() {
    assertThat(at(0, 0, 100 * GB)).isEmpty();
    assertThat(at(1, 1, 100 * GB)).isEmpty();
  }

  @Test
  void norIsTheSawtoothOfRetention() {
    for (int minute = 0; minute < 10; minute++) {
      assertThat(at(minute, 100 - 10 * (minute % 2), DiskPolicy.UNLIMITED)).isEmpty();
    }
  }

  @Test
  void aDiskThatOthersHaveFilledIs() {
    assertThat(forecast.warning(new DiskUsage(0, 0, 9 * GB, 500 * GB), GB, 0))
        .contains("has only 9216MB free");
  }

  private Optional<String> at(int minute, long recordGb, long mostBytes) {
    DiskUsage usage = new DiskUsage(recordGb * GB, 0, (500 - recordGb) * GB, 500 * GB);
    return forecast.warning(usage, mostBytes, Duration.ofMinutes(minute).toNanos());
  }
}
