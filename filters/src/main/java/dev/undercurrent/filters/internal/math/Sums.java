package dev.undercurrent.filters.internal.math;

/**
 * Sums over whole columns, in an order that depends on their length alone.
 *
 * <p>The JVM may not reorder additions, so it cannot vectorise one running total. A long column has {@link #LANES} of
 * them, each element adding to the total that many places before it, which is a loop like any other to the compiler. A
 * short sum or dot product has four, so that none waits on the last addition.
 */
public final class Sums {
    private static final int LANES = 64;
    private static final int LONG = 4 * LANES;

    /** The running totals, after {@link #LANES} zeros that are never overwritten. */
    private static final ThreadLocal<double[]> RUNNING = ThreadLocal.withInitial(() -> new double[0]);

    private Sums() {}

    public static double sum(double[] x) {
        if (x.length < LONG) {
            return sum(x, 0, x.length);
        }
        double[] running = running(x.length);
        for (int i = 0; i < x.length; i++) {
            running[i + LANES] = running[i] + x[i];
        }
        return sum(running, x.length, x.length + LANES);
    }

    public static double dot(double[] x, double[] y) {
        if (x.length < LONG) {
            return shortDot(x, y);
        }
        double[] running = running(x.length);
        for (int i = 0; i < x.length; i++) {
            running[i + LANES] = running[i] + x[i] * y[i];
        }
        return sum(running, x.length, x.length + LANES);
    }

    public static double sumOfSquares(double[] x) {
        return dot(x, x);
    }

    /** The sum of weights·(x − centre). */
    public static double firstMoment(double[] weights, double[] x, double centre) {
        double[] running = running(x.length);
        for (int i = 0; i < x.length; i++) {
            running[i + LANES] = running[i] + weights[i] * (x[i] - centre);
        }
        return sum(running, x.length, x.length + LANES);
    }

    /** The sum of weights·(x − centre)². */
    public static double secondMoment(double[] weights, double[] x, double centre) {
        double[] running = running(x.length);
        for (int i = 0; i < x.length; i++) {
            double deviation = x[i] - centre;
            running[i + LANES] = running[i] + weights[i] * deviation * deviation;
        }
        return sum(running, x.length, x.length + LANES);
    }

    private static double[] running(int length) {
        double[] running = RUNNING.get();
        if (running.length < length + LANES) {
            running = new double[length + LANES];
            RUNNING.set(running);
        }
        return running;
    }

    private static double sum(double[] x, int from, int to) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            a += x[i];
            b += x[i + 1];
            c += x[i + 2];
            d += x[i + 3];
        }
        for (; i < to; i++) {
            a += x[i];
        }
        return (a + b) + (c + d);
    }

    private static double shortDot(double[] x, double[] y) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = 0;
        for (; i < x.length - 3; i += 4) {
            a += x[i] * y[i];
            b += x[i + 1] * y[i + 1];
            c += x[i + 2] * y[i + 2];
            d += x[i + 3] * y[i + 3];
        }
        for (; i < x.length; i++) {
            a += x[i] * y[i];
        }
        return (a + b) + (c + d);
    }

    /** Replaces each element by the sum up to it. Four quarters run side by side, so that none waits on its last addition. */
    public static void accumulate(double[] x) {
        int run = x.length / 4;
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int i = 0; i < run; i++) {
            a += x[i];
            b += x[i + run];
            c += x[i + 2 * run];
            d += x[i + 3 * run];
            x[i] = a;
            x[i + run] = b;
            x[i + 2 * run] = c;
            x[i + 3 * run] = d;
        }
        for (int i = 4 * run; i < x.length; i++) {
            d += x[i];
            x[i] = d;
        }
        shift(x, run, 2 * run, a);
        shift(x, 2 * run, 3 * run, a + b);
        shift(x, 3 * run, x.length, a + b + c);
    }

    private static void shift(double[] x, int from, int to, double by) {
        for (int i = from; i < to; i++) {
            x[i] += by;
        }
    }
}
