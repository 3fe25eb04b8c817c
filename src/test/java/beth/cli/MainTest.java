package beth.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
  @Test
  void everyCommandIsListedAndHasHelp() {
    String overview = Run.of("--help").out();
    for (Command command : Main.commands()) {
      assertTrue(overview.contains("\n  " + command.name() + " "), command.name());
      Run help = Run.of(command.name(), "--help");
      assertEquals(0, help.status());
      assertTrue(help.out().startsWith("Usage: beth " + command.name()));
      assertEquals(help, Run.of("help", command.name()));
    }
    assertEquals(new Run(2, "", overview), Run.of());
    assertTrue(Run.of("--version").out().startsWith("beth "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '~',
      textBlock =
          """
          synht a.beth @ unknown command 'synht'; did you mean 'synth'?
          a.beth --json @ unknown command 'a.beth'; to answer a file's tasks, run 'beth synth a.beth --json'
          --json a.beth @ unknown command '--json'; to answer a file's tasks, run 'beth synth --json a.beth'
          rewrite a.sql @ unknown command 'rewrite'; to answer a file's tasks, run 'beth synth a.sql'
          synth --search z3 a.beth @ --search takes auto, tableau or guided, not 'z3'
          synth @ give at least one problem file or folder
          synth --jsno a.beth @ unknown option '--jsno'; did you mean '--json'?
          synth a.beth --timeout @ --timeout needs a value
          synth --timeout 0 a.beth @ --timeout takes a positive number of seconds, not '0'
          synth --timeout NaN a.beth @ --timeout takes a positive number of seconds, not 'NaN'
          synth --jobs=-1 a.beth @ --jobs takes a whole number of at least 1, not '-1'
          synth --logic modal a.beth @ --logic takes intuitionistic or classical, not 'modal'
          check a.beth @ PROOF is missing
          check a b c @ unexpected operand 'c'
          sequent --task 2 specs/spec/group.beth @ there is no task 2: the file has 1
          """)
  void badUsageNamesTheCause(String line, String cause) {
    Run run = Run.of((Object[]) line.split(" ", -1));
    assertEquals(List.of(2, ""), List.of(run.status(), run.out()));
    assertEquals("beth: " + cause, run.err().lines().findFirst().orElseThrow());
  }

  @Test
  void aBugIsStatus70WithNoStackTrace() {
    record Broken(String name, String operands, String summary) implements Command {
      @Override
      public int run(Arguments arguments, Console console) {
        throw new IllegalStateException("oops");
      }
    }
    Run run = Run.with(List.of(new Broken("broken", "", "")), "broken");
    assertEquals(70, run.status());
    assertTrue(run.err().matches("beth: internal error.*oops.*BETH_TRACE.*\\R"), run.err());
  }

  @Test
  void theHelpPutsQuestionsFirstAndDevelopmentLast() {
    String help = Run.of("--help").out();
    assertTrue(
        help.matches("(?s).*specifications:\n  synth .*data:\n  run .*itself:.*  soak .*"), help);
  }
}
