package dev.undercurrent.filters.internal.model.parameter;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Sums;
import java.util.Arrays;
import java.util.PrimitiveIterator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A map between a parameter's values and free numbers, which an optimiser or a sampler can move without constraint. */
public interface Reparameterization {
    Reparameterization LOGARITHM = entrywise(StrictMath::log, StrictMath::exp);

    /** Any matrix. Entries that start as exactly 0 or 1 are taken as its structure, and stay. */
    Reparameterization STRUCTURED = new Reparameterization() {
        @Override
        public double[] toFree(DMatrixRMaj value) {
            return Arrays.stream(value.data)
                    .filter(entry -> entry != 0 && entry != 1)
                    .toArray();
        }

        @Override
        public DMatrixRMaj fromFree(PrimitiveIterator.OfDouble free, DMatrixRMaj start) {
            return map(start, entry -> entry != 0 && entry != 1 ? free.nextDouble() : entry);
        }
    };

    /** A covariance, by its Cholesky root. What is zero in the root at the start stays zero. */
    Reparameterization COVARIANCE = new Reparameterization() {
        @Override
        public double[] toFree(DMatrixRMaj value) {
            DMatrixRMaj root = new Covariance(value).root();
            int size = root.numRows;
            return IntStream.range(0, size * size)
                    .filter(at -> root.get(at) != 0)
                    .mapToDouble(at -> at % (size + 1) == 0
                            ? StrictMath.log(root.get(at))
                            : root.get(at) / Math.sqrt(value.get(at / size, at / size)))
                    .toArray();
        }

        @Override
        public DMatrixRMaj fromFree(PrimitiveIterator.OfDouble free, DMatrixRMaj start) {
            DMatrixRMaj root = new Covariance(start).root().copy();
            int size = root.numRows;
            for (int at = 0; at < size * size; at++) {
                if (root.get(at) != 0) {
                    root.set(
                            at,
                            at % (size + 1) == 0
                                    ? StrictMath.exp(free.nextDouble())
                                    : free.nextDouble() * Math.sqrt(start.get(at / size, at / size)));
                }
            }
            return Matrices.sandwich(root, CommonOps_DDRM.identity(size));
        }
    };

    /** Rows of probabilities, by their log-odds against each row's first that is not zero. Zeros stay. */
    Reparameterization STOCHASTIC = new Reparameterization() {
        @Override
        public double[] toFree(DMatrixRMaj value) {
            return Arrays.stream(value.get2DData())
                    .flatMapToDouble(row -> {
                        double[] possible =
                                Arrays.stream(row).filter(p -> p > 0).toArray();
                        return Arrays.stream(possible).skip(1).map(p -> StrictMath.log(p / possible[0]));
                    })
                    .toArray();
        }

        @Override
        public DMatrixRMaj fromFree(PrimitiveIterator.OfDouble free, DMatrixRMaj start) {
            double[][] rows = start.get2DData();
            for (double[] row : rows) {
                boolean first = true;
                for (int j = 0; j < row.length; j++) {
                    if (row[j] > 0) {
                        row[j] = first ? 1 : StrictMath.exp(free.nextDouble());
                        first = false;
                    }
                }
                Kernels.affine(row, 1 / Sums.sum(row), 0, row);
            }
            return new DMatrixRMaj(rows);
        }
    };

    double[] toFree(DMatrixRMaj value);

    /** The value for the next free numbers, in the shape of {@code start}. */
    DMatrixRMaj fromFree(PrimitiveIterator.OfDouble free, DMatrixRMaj start);

    /** Any number, of which {@code scale} is a large change. */
    static Reparameterization real(double scale) {
        return entrywise(value -> value / scale, free -> free * scale);
    }

    static Reparameterization between(double low, double high) {
        return entrywise(
                value -> StrictMath.log((value - low) / (high - value)),
                free -> low + (high - low) / (1 + StrictMath.exp(-free)));
    }

    /** Strictly between two bounds, either of which may be infinite. With neither, {@code scale} is a large change. */
    static Reparameterization within(double low, double high, double scale) {
        if (Double.isFinite(low)) {
            return Double.isFinite(high)
                    ? between(low, high)
                    : entrywise(value -> StrictMath.log(value - low), free -> low + StrictMath.exp(free));
        }
        return Double.isFinite(high)
                ? entrywise(value -> -StrictMath.log(high - value), free -> high - StrictMath.exp(-free))
                : real(scale);
    }

    private static Reparameterization entrywise(DoubleUnaryOperator toFree, DoubleUnaryOperator fromFree) {
        return new Reparameterization() {
            @Override
            public double[] toFree(DMatrixRMaj value) {
                return Arrays.stream(value.data).map(toFree).toArray();
            }

            @Override
            public DMatrixRMaj fromFree(PrimitiveIterator.OfDouble free, DMatrixRMaj start) {
                return map(start, entry -> fromFree.applyAsDouble(free.nextDouble()));
            }
        };
    }

    private static DMatrixRMaj map(DMatrixRMaj matrix, DoubleUnaryOperator change) {
        return DMatrixRMaj.wrap(
                matrix.numRows,
                matrix.numCols,
                Arrays.stream(matrix.data).map(change).toArray());
    }
}
