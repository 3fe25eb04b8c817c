package beth.cli;

import beth.answer.Failures;
import beth.nrc.LimitExceeded;
import beth.syntax.InputException;
import beth.syntax.Spelling;
import beth.syntax.UsageException;
import beth.threads.Threads;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.CompletableFuture;

/** The entry point: picks a command, runs it, and turns what it throws into a message. */
public final class Main {
  private final List<Command> commands;
  private final Console console;

  Main(List<Command> commands, Console console) {
    this.commands = commands;
    this.console = console;
  }

  public static void main(String[] args) {
    System.exit(new Main(commands(), Console.standard()).run(List.of(args)));
  }

  /** Runs a command line in this process, and returns its exit status. */
  public static int run(List<String> args, PrintStream out, PrintStream err) {
    return new Main(commands(), new Console(out, err, false)).run(args);
  }

  int run(List<String> args) {
    int status =
        CompletableFuture.supplyAsync(
                () -> reporting(args), work -> new Threads("beth").newThread(work).start())
            .join();
    if (console.out().checkError() && !console.piped().getAsBoolean()) {
      return fail(Status.BAD_INPUT, "standard output was closed, or cannot be written");
    }
    return status;
  }

  static List<Command> commands() {
    List<Command> all = new ArrayList<>();
    all.add(new SynthCommand());
    all.add(new CompareCommand());
    all.add(new UndoCommand());
    all.add(new CheckCommand());
    all.add(new SequentCommand());
    all.add(new RunCommand());
    all.add(new EvalCommand());
    all.add(new SchemaCommand());
    all.add(new SqlCommand());
    all.add(new InterpretCommand());
    all.add(new InterpolateCommand());
    all.add(new ExportCommand());
    // Those for Beth's own development, which the library's jar leaves out.
    ServiceLoader.load(Command.class).forEach(all::add);
    return all;
  }

  private int reporting(List<String> args) {
    try {
      return dispatch(args);
    } catch (InputException e) {
      console.report(e);
      return Status.BAD_INPUT;
    } catch (LimitExceeded e) {
      return fail(Status.BAD_INPUT, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      return fail(Status.BAD_INPUT, Failures.describe(e));
    } catch (UncheckedIOException e) {
      return fail(Status.BAD_INPUT, Failures.describe(Objects.requireNonNull(e.getCause())));
    } catch (RuntimeException | Error e) {
      Optional<String> limit = Failures.limit(e);
      return fail(
          limit.isPresent() ? Status.UNKNOWN : Status.BUG, limit.orElseGet(() -> Failures.bug(e)));
    }
  }

  private int dispatch(List<String> args) throws IOException {
    if (args.isEmpty()) {
      console.err().print(Help.overview(commands, console.errColours()));
      return Status.BAD_INPUT;
    }
    String word = args.get(0);
    if (word.equals("--version")) {
      String version = Main.class.getPackage().getImplementationVersion();
      console.out().println("beth " + Objects.requireNonNullElse(version, "(not packaged)"));
      return Status.SUCCESS;
    } else if (word.equals("help") && args.size() > 1) {
      return dispatch(List.of(args.get(1), "--help"));
    } else if (word.equals("help") || asksForHelp(List.of(word))) {
      console.out().print(Help.overview(commands, console.outColours()));
      return Status.SUCCESS;
    }
    List<String> known = new ArrayList<>(List.of("--help", "--version"));
    for (Command command : commands) {
      if (command.name().equals(word)) {
        return execute(command, args.subList(1, args.size()));
      }
      known.add(command.name());
    }
    String hint = Spelling.suggestion(word, known);
    boolean task = word.matches("(?i)synthesi[sz]e|rewrite|invert|.*\\.(beth|sql)");
    boolean files = args.stream().anyMatch(arg -> arg.matches("(?i).*\\.(beth|sql)"));
    if (task || (hint.isEmpty() && (files || new File(word).exists()))) {
      boolean operand = word.startsWith("-") || word.contains(".") || new File(word).exists();
      List<String> rest = args.subList(operand ? 0 : 1, args.size());
      hint =
          "; to answer a file's tasks, run 'beth synth "
              + (rest.isEmpty() ? "FILE" : String.join(" ", rest))
              + "'";
    }
    hint = hint.isEmpty() ? "; 'beth --help' lists the commands" : hint;
    return fail(Status.BAD_INPUT, "unknown command '" + word + "'" + hint);
  }

  private int execute(Command command, List<String> words) throws IOException {
    if (asksForHelp(words)) {
      console.out().print(Help.of(command, console.outColours()));
      return Status.SUCCESS;
    }
    try {
      return command.run(Arguments.parse(command.options(), words), console);
    } catch (UsageException e) {
      String more = "Run 'beth " + command.name() + " --help' for more.";
      return fail(Status.BAD_INPUT, String.join("\n", e.getMessage(), Help.usage(command), more));
    }
  }

  private static boolean asksForHelp(List<String> words) {
    List<String> options = words.contains("--") ? words.subList(0, words.indexOf("--")) : words;
    return options.contains("--help") || options.contains("-h");
  }

  private int fail(int status, String message) {
    console.out().flush();
    console.err().println(console.errColours().note("beth: " + message, true));
    return status;
  }
}
