package dev.undercurrent.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.cgomsm.Cgomsm;
import dev.undercurrent.topology.internal.store.BufferedStore;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.apache.kafka.common.annotation.InterfaceAudience;
import org.junit.jupiter.api.Test;

/** The shape of the code, over all modules. The rules go by where a package lies, so a new one comes under them by itself. */
class ArchitectureTest {
    private static final String ROOT = "dev.undercurrent.";
    private static final String INTERNAL = ROOT + "filters.internal.";

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.undercurrent");

    /** The filters and their parts, as against their contract and what they report. */
    private static final DescribedPredicate<JavaClass> FILTERS =
            in("filter.*..").and(not(in("filter.estimate", "filter.summary")));

    private static DescribedPredicate<JavaClass> in(String... packages) {
        return resideInAnyPackage(
                Arrays.stream(packages).map(name -> INTERNAL + name).toArray(String[]::new));
    }

    /** The packages right under a prefix are these, and each depends only on those before it. */
    private static void assertLayers(String prefix, String... layers) {
        assertThat(PRODUCT.stream()
                        .map(JavaClass::getPackageName)
                        .filter(name -> name.startsWith(prefix))
                        .map(name -> name.substring(prefix.length()).replaceFirst("\\..*", ""))
                        .distinct())
                .containsExactlyInAnyOrder(layers);
        for (int lower = 0; lower < layers.length - 1; lower++) {
            String[] higher = Arrays.stream(layers)
                    .skip(lower + 1L)
                    .map(name -> prefix + name + "..")
                    .toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage(prefix + layers[lower] + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(higher)
                    .check(PRODUCT);
        }
    }

    @Test
    void theModulesDependOneWay() {
        assertLayers(ROOT, "filters", "serdes", "engine", "topology", "service", "cli");
    }

    @Test
    void theGroupsOfFiltersDependOneWay() {
        assertLayers(INTERNAL, "math", "io", "model", "filter", "series", "fit");
    }

    /** A module's public types are left out, as they both use its internals and are the values that those pass around. */
    @Test
    void noPackagesFormACycle() {
        slices().matching(ROOT + "(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(
                        DescribedPredicate.alwaysTrue(), resideInAnyPackage(ROOT + "filters", ROOT + "filters.spec"))
                .check(PRODUCT);
    }

    @Test
    void theEngineAndTheFiltersKnowNoKafka() {
        noClasses()
                .that()
                .resideInAnyPackage(ROOT + "engine..", ROOT + "filters..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.kafka..", "kafka..", "org.rocksdb..")
                .check(PRODUCT);
    }

    @Test
    void oneClassUsesKafkasInternalPackages() {
        noClasses()
                .that(not(belongToAnyOf(BufferedStore.class)))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.kafka..internals..")
                .check(PRODUCT);
    }

    @Test
    void allThatTheLibraryCanReachOfKafkaIsPublicApi() {
        Set<JavaClass> reached = new HashSet<>();
        PRODUCT.that(resideInAnyPackage(ROOT + "filters", ROOT + "serdes", ROOT + "topology"))
                .forEach(api -> reach(api, reached));

        assertThat(reached)
                .filteredOn(type -> type.getName().startsWith("org.apache.kafka") && type.isTopLevelClass())
                .isNotEmpty()
                .allMatch(type -> type.reflect().isAnnotationPresent(InterfaceAudience.Public.class));
    }

    private static void reach(JavaClass type, Set<JavaClass> reached) {
        if (reached.add(type) && type.getName().startsWith(ROOT)) {
            type.getDirectDependenciesFromSelf()
                    .forEach(use -> reach(use.getTargetClass().getBaseComponentType(), reached));
        }
    }

    @Test
    void modelContractsKnowOnlyParametersAndMathematics() {
        classes()
                .that(in("model", "model.parameter"))
                .should()
                .onlyDependOnClassesThat(resideOutsideOfPackage(ROOT + ".")
                        .or(in("model", "model.parameter", "math", "io.state"))
                        .or(equivalentTo(Tick.class)))
                .check(PRODUCT);
    }

    @Test
    void modelsKnowNoSettings() {
        noClasses()
                .that(in("model..").and(not(in("model.catalog", "model.prior"))))
                .should()
                .dependOnClassesThat(in("io.settings", "model.catalog"))
                .check(PRODUCT);
    }

    @Test
    void filtersKnowNoParticularModel() {
        classes()
                .that()
                .implement(Filter.class)
                .should()
                .resideInAPackage(INTERNAL + "filter.*..")
                .check(PRODUCT);
        noClasses()
                .that(FILTERS)
                .should()
                .dependOnClassesThat(in(
                        "model.builtin",
                        "model.structural",
                        "model.emission",
                        "model.user",
                        "model.equations",
                        "model.catalog"))
                .check(PRODUCT);
    }

    @Test
    void onlyTheAssemblyOfRulesKnowsTheFilters() {
        // A fit learns a CGOMSM from known states, which is no filter's step.
        noClasses()
                .that(not(FILTERS.or(in("series.rule"))))
                .should()
                .dependOnClassesThat(FILTERS.and(not(equivalentTo(Cgomsm.class))))
                .check(PRODUCT);
    }
}
