package dev.undercurrent.filters.internal.math.gradient;

import dev.undercurrent.filters.internal.math.Matrices;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** The record of one computation, which is played backwards to find its gradient. */
public final class Tape {
    private final List<Runnable> steps = new ArrayList<>();
    private final IdentityHashMap<DMatrixRMaj, Node> variables = new IdentityHashMap<>();

    public Node constant(DMatrixRMaj value) {
        return new Node(this, value, value.createLike());
    }

    public Node constant(double value) {
        return constant(Matrices.column(value));
    }

    /** A matrix whose gradient is wanted. Asking again for the same one gives the same node. */
    public Node variable(DMatrixRMaj value) {
        return variables.computeIfAbsent(value, this::constant);
    }

    Node record(Node result, Runnable backward) {
        steps.add(backward);
        return result;
    }

    /** The derivative of a single number by each of the variables. It can be asked for once. */
    public List<DMatrixRMaj> gradient(Node result, List<DMatrixRMaj> of) {
        result.gradient().fill(1);
        for (int step = steps.size() - 1; step >= 0; step--) {
            steps.get(step).run();
        }
        return of.stream().map(each -> variable(each).gradient()).toList();
    }
}
