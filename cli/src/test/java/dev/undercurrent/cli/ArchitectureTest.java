package dev.undercurrent.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.cgomsm.Cgomsm;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** The shape of the code, over all modules. */
class ArchitectureTest {
    private static final String INTERNAL = "dev.undercurrent.filters.internal.";

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.undercurrent");

    /** The packages that each hold a kind of filter, or a part of one. */
    private static final String[] FILTERS = packages(
            "filter.particle",
            "filter.smoothing",
            "filter.variance",
            "filter.learning",
            "filter.kalman",
            "filter.gaussianmixture",
            "filter.discrete",
            "filter.cgomsm",
            "filter.neural",
            "filter.posterior",
            "filter.offline",
            "filter.autolevel");

    private static String[] packages(String... names) {
        return Arrays.stream(names).map(name -> INTERNAL + name).toArray(String[]::new);
    }

    @Test
    void internalPackagesHaveNoCycles() {
        slices().matching("dev.undercurrent.(*).internal.(**)")
                .should()
                .beFreeOfCycles()
                .check(PRODUCT);
    }

    @Test
    void modelContractsKnowOnlyParametersAndMathematics() {
        classes()
                .that()
                .resideInAnyPackage(packages("model", "model.parameter"))
                .should()
                .onlyDependOnClassesThat(resideOutsideOfPackage("dev.undercurrent..")
                        .or(resideInAnyPackage(packages("model", "model.parameter", "math", "io.state")))
                        .or(equivalentTo(Tick.class)))
                .check(PRODUCT);
    }

    @Test
    void modelsKnowNeitherFiltersNorSettings() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(
                        "model.builtin",
                        "model.structural",
                        "model.display",
                        "model.linear",
                        "model.emission",
                        "model.proposal",
                        "model.user",
                        "model.equations"))
                .should()
                .dependOnClassesThat(resideInAnyPackage(FILTERS)
                        .or(resideInAnyPackage(packages("filter", "filter.estimate", "io.settings", "model.catalog"))))
                .check(PRODUCT);
    }

    @Test
    void theListOfFiltersLeavesNoneOut() {
        classes()
                .that()
                .implement(Filter.class)
                .should()
                .resideInAnyPackage(FILTERS)
                .check(PRODUCT);
    }

    @Test
    void filtersKnowNoParticularModel() {

        noClasses()
                .that()
                .resideInAnyPackage(FILTERS)
                .should()
                .dependOnClassesThat(resideInAnyPackage(packages(
                        "model.builtin",
                        "model.structural",
                        "model.emission",
                        "model.user",
                        "model.equations",
                        "model.catalog")))
                .check(PRODUCT);
    }

    @Test
    void onlyTheAssemblyOfRulesKnowsTheFilters() {
        // A fit learns a CGOMSM from known states, which is no filter's step.
        noClasses()
                .that()
                .resideOutsideOfPackages(FILTERS)
                .and()
                .resideOutsideOfPackage(INTERNAL + "series.rule")
                .should()
                .dependOnClassesThat(resideInAnyPackage(FILTERS).and(not(equivalentTo(Cgomsm.class))))
                .check(PRODUCT);
    }
}
