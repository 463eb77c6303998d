package dev.undercurrent.filters.internal.math;

import java.util.stream.IntStream;

/** The fast Fourier transform, with the same bits on every JVM. */
public final class Fourier {
    private Fourier() {}

    /** The squared size of the transform of {@code x}, padded with zeros to a length that is a power of two, from frequency 0 to one half. */
    public static double[] powers(double[] x, int length) {
        double[] real = new double[length];
        double[] imaginary = new double[length];
        for (int t = 0; t < x.length; t++) {
            real[Integer.reverse(t) >>> (Integer.numberOfLeadingZeros(length) + 1)] = x[t];
        }
        // Cooley and Tukey: each round joins pairs of transforms into ones of twice the length.
        for (int half = 1; half < length; half *= 2) {
            for (int k = 0; k < half; k++) {
                double cos = StrictMath.cos(Math.PI * k / half);
                double sin = -StrictMath.sin(Math.PI * k / half);
                for (int even = k; even < length; even += 2 * half) {
                    int odd = even + half;
                    double turnedReal = cos * real[odd] - sin * imaginary[odd];
                    double turnedImaginary = sin * real[odd] + cos * imaginary[odd];
                    real[odd] = real[even] - turnedReal;
                    imaginary[odd] = imaginary[even] - turnedImaginary;
                    real[even] += turnedReal;
                    imaginary[even] += turnedImaginary;
                }
            }
        }
        return IntStream.rangeClosed(0, length / 2)
                .mapToDouble(k -> real[k] * real[k] + imaginary[k] * imaginary[k])
                .toArray();
    }
}
