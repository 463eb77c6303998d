package dev.undercurrent.filters.internal.series.events.joint;

final class K {
    static double d(String k, double v) {
        return Double.parseDouble(System.getProperty(k, "" + v));
    }
}
