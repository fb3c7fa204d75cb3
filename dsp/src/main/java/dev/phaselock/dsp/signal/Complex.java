package dev.phaselock.dsp.signal;

/** A complex number, for designs. Inner loops keep real and imaginary parts in arrays. */
public record Complex(double re, double im) {
  public static final Complex ONE = new Complex(1, 0);
  public static final Complex J = new Complex(0, 1);

  public static Complex polar(double modulus, double angleRad) {
    return new Complex(modulus * Math.cos(angleRad), modulus * Math.sin(angleRad));
  }

  public Complex plus(Complex other) {
    return new Complex(re + other.re, im + other.im);
  }

  public Complex minus(Complex other) {
    return new Complex(re - other.re, im - other.im);
  }

  public Complex times(double factor) {
    return new Complex(re * factor, im * factor);
  }

  public Complex times(Complex other) {
    return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
  }

  public Complex over(Complex other) {
    return times(other.conjugate()).times(1 / (other.re * other.re + other.im * other.im));
  }

  public Complex conjugate() {
    return new Complex(re, -im);
  }

  public double modulus() {
    return Math.hypot(re, im);
  }

  public double angleRad() {
    return Math.atan2(im, re);
  }
}
