package beth;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.Location;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  static final JavaClasses PRODUCT =
      new ClassFileImporter().withImportOption(ArchitectureTest::isProduct).importPackages("beth");

  private static boolean isProduct(Location location) {
    String name = location.asURI().toString().replaceAll(".*/(beth/[^$.]*).*", "$1");
    return Files.exists(Path.of("src/main/java", name + ".java"));
  }

  @Test
  void importsBetweenPackagesRunOneWay() {
    slices().matching("(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void theLibraryDoesWithoutTheLab() {
    noClasses()
        .that()
        .resideOutsideOfPackage("beth.lab")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("beth.lab")
        .check(PRODUCT);
  }

  @Test
  void optionsBecomeValuesInTheCommands() {
    noClasses()
        .that()
        .resideOutsideOfPackages("beth.cli", "beth.lab")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("beth.cli", "org.apache.commons.cli..")
        .check(PRODUCT);
  }

  @Test
  void onlyOnePackageImportsZ3() {
    noClasses()
        .that()
        .resideOutsideOfPackage("beth.smt")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.microsoft.z3..")
        .check(PRODUCT);
  }

  @Test
  void theKernelRestsOnLogicAndTheCalculusAlone() {
    classes()
        .that()
        .resideInAnyPackage("beth.kernel", "beth.logic", "beth.nrc")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("beth.kernel", "beth.logic", "beth.nrc", "java..", "org.jspecify..")
        .check(PRODUCT);
  }
}
