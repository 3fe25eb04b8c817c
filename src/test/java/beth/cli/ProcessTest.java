package beth.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What only a process of its own can show: locales, signals and the loading of Z3. */
@EnabledOnOs(OS.LINUX)
class ProcessTest {
  private static final String GROUP = "specs/spec/group.beth";
  private static final String ENDLESS = "specs/unknown/powerset.beth";

  @TempDir Path folder;

  /** Starts Beth in the C locale. */
  private Process start(String property, List<String> words) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", property));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(words);
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put("LC_ALL", "C");
    return builder.start();
  }

  private Run run(String... words) throws IOException, InterruptedException {
    return Run.awaited(start("-Dbeth.terminal=false", List.of(words)));
  }

  @Test
  void writesUtf8InTheCLocale() throws IOException, InterruptedException {
    Path file = Files.writeString(folder.resolve("a.beth"), "var Ü, 答 : Int synthesize 答 from Ü");
    Run run = run("synth", "--json", file.toString());
    assertEquals(1, run.status(), run.err());
    assertTrue(run.out().contains("\"target\":\"答\""), run.out());
  }

  @Test
  void withoutZ3SynthSaysWhatToDoAndCheckWorks() throws IOException, InterruptedException {
    assertEquals(0, Run.of("synth", "--proofs", folder, GROUP).status());
    Path own = folder.resolve("com/microsoft/z3/linux").resolve(System.getProperty("os.arch"));
    Files.writeString(Files.createDirectories(own).resolve("libz3.so"), "");
    String broken = "-Xbootclasspath/a:" + folder;
    Run synth = Run.awaited(start(broken, List.of("synth", ENDLESS)));
    assertEquals(3, synth.status());
    assertTrue(
        synth.err().matches("beth: Z3 cannot be loaded: .*libz3.so.*limits.md.*\n"), synth.err());
    String proof = folder.resolve("group.proof").toString();
    assertEquals(0, Run.awaited(start(broken, List.of("check", GROUP, proof))).status());
  }

  @Test
  void aSignalLeavesWholeLinesAndNoProgressBar() throws IOException, InterruptedException {
    List<String> words = new ArrayList<>(List.of("synth", "--json"));
    words.addAll(Collections.nCopies(2, GROUP));
    words.addAll(Collections.nCopies(2, ENDLESS));
    Process process = start("-Dbeth.terminal=true", words);
    try {
      assertEquals('{', process.getInputStream().read());
      assertEquals('\r', process.getErrorStream().read());
      // Unlike the process's own method, its handle's leaves the pipes open.
      process.toHandle().destroy();
      Run run = Run.awaited(process);
      assertTrue(run.out().endsWith("}\n"), run.out());
      assertTrue(run.err().matches("(?s).*tasks .*/4.*\r\033\\[K"), run.err());
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  void theBarNamesTheRunningTask() throws IOException, InterruptedException {
    Run run = Run.awaited(start("-Dbeth.terminal=true", List.of("synth", "--timeout=4", ENDLESS)));
    assertTrue(run.err().matches("(?s).*tasks .*/1.*powerset.beth: .*"), run.err());
  }

  @Test
  void aClosedPipeIsNoError() throws IOException, InterruptedException {
    for (int files = 1; files <= 2; files++) {
      List<String> words = new ArrayList<>(List.of("synth"));
      words.addAll(Collections.nCopies(files, GROUP));
      Process process = start("-Dbeth.terminal=false", words);
      process.getInputStream().close();
      assertEquals("", new String(process.getErrorStream().readAllBytes(), UTF_8));
      assertEquals(files == 1 ? Status.SUCCESS : Status.CUT_SHORT, process.waitFor());
    }
  }
}
