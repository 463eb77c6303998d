package dev.undercurrent.filters.internal.model.equations;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.expression.Affine;
import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.expression.Program;
import dev.undercurrent.filters.internal.model.expression.Role;
import dev.undercurrent.filters.internal.model.expression.Scope;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * Expressions that are each a weighted sum of the components and an offset, as the rows of a matrix.
 *
 * @param entries gives the matrix row by row, and then the offsets
 */
record LinearForm(int rows, int columns, Program entries) {
    private static Program entriesOf(List<Affine> forms, int columns) {
        Stream<Expression> weights = forms.stream()
                .flatMap(form -> IntStream.range(0, columns)
                        .mapToObj(c -> form.weightOf(form.rest().graph().variable(Role.STATE, c))));
        return new Program(
                Stream.concat(weights, forms.stream().map(Affine::rest)).toList());
    }

    /** Empty unless all the expressions, of which none is random, are linear in a state of that many components. */
    static Optional<LinearForm> of(List<Expression> expressions, int components) {
        return Affine.ofAll(expressions, Role.STATE)
                .map(forms -> new LinearForm(forms.size(), components, entriesOf(forms, components)));
    }

    /** The map with some noise. A row that has no finite value gets NaN as its offset, which spoils no other row. */
    LinearMap at(Scope scope, Covariance noise) {
        double[] values = entries.values(scope);
        DMatrixRMaj matrix = DMatrixRMaj.wrap(rows, columns, Arrays.copyOf(values, rows * columns));
        DMatrixRMaj offset = Matrices.column(Arrays.copyOfRange(values, rows * columns, values.length));
        for (int at = 0; at < rows * columns; at++) {
            if (!Double.isFinite(values[at])) {
                matrix.set(at, 0);
                offset.set(at / columns, Double.NaN);
            }
        }
        return new LinearMap(matrix, offset, noise);
    }
}
