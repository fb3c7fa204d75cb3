package dev.phaselock.bridge.file.clock;

/** The means and centred sums of lateness against the index, updated by Welford's method. */
final class Moments {
  long count;
  double meanIndex;
  double meanLate;
  double indexSquares;
  double lateSquares;
  double products;

  void add(long index, double lateSeconds) {
    double x = (double) index;
    double dx = x - meanIndex;
    double dy = lateSeconds - meanLate;
    count++;
    meanIndex += dx / count;
    meanLate += dy / count;
    indexSquares += dx * (x - meanIndex);
    lateSquares += dy * (lateSeconds - meanLate);
    products += dx * (lateSeconds - meanLate);
  }

  /** Adds all that the other holds, which must be something. */
  void add(Moments other) {
    double dx = other.meanIndex - meanIndex;
    double dy = other.meanLate - meanLate;
    double share = (double) other.count / (count + other.count);
    double weight = count * share;
    count += other.count;
    meanIndex += dx * share;
    meanLate += dy * share;
    indexSquares += other.indexSquares + dx * dx * weight;
    lateSquares += other.lateSquares + dy * dy * weight;
    products += other.products + dx * dy * weight;
  }
}
