package beth.undo;

import beth.nrc.Deadline;
import beth.sql.Identifier;
import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import beth.sql.script.ScriptReader;
import beth.syntax.InputException;
import beth.syntax.Source;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Follows migrations in their order, so that each starts from the schema that the last one left.
 */
public final class MigrationHistory {
  /** Flyway's {@code V1_2__name}, or any name that starts with a number. */
  private static final Pattern VERSION =
      Pattern.compile("[Vv](\\d+(?:[._]\\d+)*)(?:__.*|\\.sql)|(\\d+(?:[._-]\\d+)*).*");

  private static final Pattern UNDO =
      Pattern.compile("U\\d.*__.*|R__.*|(?i)(.*[._-])?(down|undo)\\.sql");
  private static final Set<String> DECLARING = Set.of("create", "alter", "drop");

  private SchemaState state = new SchemaState();

  /**
   * Starts from some files of declarations, whose queries and data are skipped.
   *
   * @throws InputException if one is not valid
   */
  public MigrationHistory(List<Path> schemas) {
    schemas.forEach(file -> declare(ScriptReader.statements(file, false)));
  }

  /** Adds the declarations of a text. */
  public void declare(Source schema) {
    declare(ScriptReader.statements(schema, false));
  }

  private void declare(List<Fragment> statements) {
    state =
        after(
            state,
            statements,
            mistake -> {
              throw mistake;
            });
  }

  /**
   * The next migration. A fault inside a statement shows when the step is asked about.
   *
   * @throws InputException if the file cannot be cut into statements
   */
  public MigrationStep next(Path file) {
    try {
      return next(file.toString(), ScriptReader.statements(file, true));
    } catch (InputException | UnsupportedSql e) {
      Set<String> all =
          state.tables().stream().map(t -> PgNames.bare(t.name())).collect(Collectors.toSet());
      state = state.copy();
      state.loseTrack(all, file.toString(), true);
      throw e instanceof InputException bad
          ? bad
          : new InputException(file.toString(), String.valueOf(e.getMessage()));
    }
  }

  public MigrationStep next(Source source) {
    return next(source.name(), ScriptReader.statements(source, true));
  }

  private MigrationStep next(String file, List<Fragment> statements) {
    MigrationStep step = new MigrationStep(file, state, statements);
    state = step.after();
    return step;
  }

  /** What is declared after some statements. One that is not understood spoils what it names. */
  static SchemaState after(
      SchemaState before, List<Fragment> statements, Consumer<InputException> mistakes) {
    Execution run = new Execution(new OldTables(before, Deadline.never()), Execution.Mode.SCHEMA);
    for (Fragment statement : Execution.effective(statements)) {
      try {
        run.run(statement);
      } catch (InputException | UnsupportedSql e) {
        if (e instanceof InputException mistake) {
          mistakes.accept(mistake);
        }
        spoil(run.state(), statement);
      }
    }
    return run.run(List.of()).state();
  }

  private static void spoil(SchemaState state, Fragment statement) {
    String text = statement.text();
    Set<String> names = new HashSet<>();
    // The body of a DO is one token, so words are taken from the text.
    for (String word : text.split("[^\\p{L}\\p{N}_]+", -1)) {
      if (!word.isEmpty()) {
        names.add(PgNames.of(Identifier.of(word)));
        names.add(PgNames.of(new Identifier(word, true)));
      }
    }
    boolean declares =
        DECLARING.stream()
            .anyMatch(
                word ->
                    text.toLowerCase(Locale.ROOT).matches("(?s)(do\\b.*\\b)?" + word + "\\b.*"));
    if (text.matches("(?is)set\\s+(\\w+\\s+)?(search_path|schema)\\b.*")) {
      state.tables().forEach(table -> names.add(PgNames.bare(table.name())));
    } else if (!declares) {
      return;
    }
    boolean creates =
        text.matches(
            "(?is)(do|set|create\\s+schema|create[\\s\\w]*\\stable|alter\\s.*\\srename)\\b.*");
    state.loseTrack(names, Phrases.place(statement), creates);
  }

  /**
   * The migrations of a folder, by their versions. A folder in it stands for its one migration, as
   * Prisma and Diesel have it. Undo scripts and repeatable migrations are left out.
   *
   * @throws InputException if there is none, or their order is not clear
   */
  public static List<Path> files(Path folder) {
    Map<List<BigInteger>, Path> files = new TreeMap<>(MigrationHistory::compare);
    try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      for (Path file : all.sorted().toList()) {
        String name = String.valueOf(file.getFileName());
        if (!Files.isDirectory(file)
            && name.toLowerCase(Locale.ROOT).endsWith(".sql")
            && !UNDO.matcher(name).matches()
            && !folder.relativize(file).toString().matches("(.*[/\\\\])?\\..*")) {
          Path other = files.put(version(file), file);
          if (other != null) {
            throw new InputException(file.toString(), "its version is also that of " + other);
          }
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(folder.toString(), "this folder cannot be read");
    }
    if (files.isEmpty()) {
      throw new InputException(folder.toString(), "this folder holds no migration");
    }
    return List.copyOf(files.values());
  }

  /** The name with the version: the file's own, or else its folder's. */
  private static String versioned(Path file) {
    String name = String.valueOf(file.getFileName());
    Path folder = file.toAbsolutePath().getParent();
    String outer = folder == null ? "" : String.valueOf(folder.getFileName());
    return !VERSION.matcher(name).matches() && VERSION.matcher(outer).matches()
        ? outer + ".sql"
        : name;
  }

  private static List<BigInteger> version(Path file) {
    Matcher version = VERSION.matcher(versioned(file));
    if (!version.matches()) {
      throw new InputException(
          file.toString(),
          "its place in the history is not clear; name it like V2__name.sql or 002_name.sql");
    }
    String digits = version.group(version.group(1) == null ? 2 : 1);
    return Stream.of(digits.split("\\D", -1)).map(BigInteger::new).toList();
  }

  private static int compare(List<BigInteger> a, List<BigInteger> b) {
    return Arrays.compare(a.toArray(BigInteger[]::new), b.toArray(BigInteger[]::new));
  }

  /** What the file that undoes a migration is called, in the manner of the migration's own name. */
  public static String undoName(Path file) {
    String name = versioned(file);
    if (name.matches("[Vv]\\d.*__.*")) {
      return "U" + name.substring(1);
    }
    return name.replaceFirst("(?i)(\\.up)?(\\.sql)?$", "") + ".down.sql";
  }
}
