package dev.undercurrent.filters.internal.model.parameter;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The values of a model's parameters, one after another in one array. Immutable. */
public final class ParameterVector {
    public static final ParameterVector EMPTY = new ParameterVector(List.of(), new double[0]);

    /** Where one parameter's entries are, row by row. */
    private record Slice(Parameter parameter, int start, int rows, int columns) {
        int end() {
            return start + rows * columns;
        }
    }

    private final List<Slice> slices;
    private final double[] values;

    private ParameterVector(List<Slice> slices, double[] values) {
        this.slices = slices;
        this.values = values;
    }

    private @Nullable Slice find(String name) {
        for (Slice slice : slices) {
            if (slice.parameter.name().equals(name)) {
                return slice;
            }
        }
        return null;
    }

    private Slice require(String name) {
        Slice slice = find(name);
        if (slice == null) {
            throw new ParameterException(name, "is missing");
        }
        return slice;
    }

    /** The parameters that have a value, in order. */
    public List<Parameter> parameters() {
        return slices.stream().map(Slice::parameter).toList();
    }

    public boolean has(Parameter parameter) {
        return find(parameter.name()) != null;
    }

    public double number(String name) {
        return values[require(name).start];
    }

    /** A number's value, or else its fallback. */
    public double number(Parameter parameter) {
        return has(parameter) || parameter.fallback().isEmpty()
                ? number(parameter.name())
                : parameter.fallback().get().applyAsDouble(this);
    }

    public OptionalDouble optionalNumber(Parameter parameter) {
        return has(parameter) ? OptionalDouble.of(number(parameter)) : OptionalDouble.empty();
    }

    /** A copy of the entries of a vector, or of a matrix row by row. */
    public double[] vector(Parameter parameter) {
        Slice slice = require(parameter.name());
        return Arrays.copyOfRange(values, slice.start, slice.end());
    }

    /** A copy of any value as a matrix, in which a vector is one row. */
    public DMatrixRMaj matrix(Parameter parameter) {
        Slice slice = require(parameter.name());
        return DMatrixRMaj.wrap(slice.rows, slice.columns, vector(parameter));
    }

    /** The name of each of a parameter's entries, such as {@code phi} or {@code transition[0][1]}. */
    public List<String> entryNames(Parameter parameter) {
        Slice slice = require(parameter.name());
        int rank = parameter.shape().rank();
        return IntStream.range(0, slice.rows * slice.columns)
                .mapToObj(at -> parameter.name()
                        + (rank == 2 ? "[" + at / slice.columns + "]" : "")
                        + (rank > 0 ? "[" + at % slice.columns + "]" : ""))
                .toList();
    }

    public ParameterVector with(Parameter parameter, double value) {
        return with(parameter, Matrices.column(value));
    }

    /** This vector with one more parameter, or with another value of the same size for one that it has. */
    public ParameterVector with(Parameter parameter, DMatrixRMaj value) {
        List<Slice> layout = slices;
        Slice slice = find(parameter.name());
        if (slice == null) {
            slice = new Slice(parameter, values.length, value.numRows, value.numCols);
            layout = Stream.concat(slices.stream(), Stream.of(slice)).toList();
        } else if (slice.rows != value.numRows || slice.columns != value.numCols) {
            throw new IllegalArgumentException(parameter.name() + " cannot change its size");
        }
        double[] changed = Arrays.copyOf(values, Math.max(values.length, slice.end()));
        System.arraycopy(value.data, 0, changed, slice.start, value.getNumElements());
        return new ParameterVector(layout, changed);
    }

    /** Whether every value lies in its parameter's domain. */
    public boolean withinDomains() {
        return slices.stream().allMatch(slice -> slice.parameter.domain().contains(matrix(slice.parameter)));
    }

    /** A number that changes with any value, and is the same on every JVM. */
    public int fingerprint() {
        return Arrays.hashCode(values);
    }

    /** Writes each value as a section under its parameter's name. */
    public void write(StateWriter out) {
        slices.forEach(slice -> out.section(slice.parameter.name(), body -> body.doubles(vector(slice.parameter))));
    }

    /** This vector with the stored values of those among {@code wanted} that {@link #write} wrote. */
    public ParameterVector withStored(Map<String, StateReader> sections, Set<String> wanted) {
        ParameterVector restored = this;
        for (Parameter parameter : parameters()) {
            StateReader in = sections.get(parameter.name());
            if (in != null && wanted.contains(parameter.name())) {
                DMatrixRMaj value = matrix(parameter);
                in.doubles(value.data);
                restored = restored.with(parameter, value);
            }
        }
        return restored;
    }
}
