package beth.data;

import beth.syntax.InputException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The formats of data files. */
public enum Format {
  JSON(".json"),
  JSON_LINES(".jsonl", ".ndjson"),
  CSV(".csv"),
  TSV(".tsv"),
  PARQUET(".parquet");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> endings;

  Format(String... endings) {
    this.endings = List.of(endings);
  }

  /** The format that a file's ending names, in any case. */
  public static Optional<Format> find(String file) {
    String name = file.toLowerCase(Locale.ROOT);
    for (Format format : values()) {
      if (format.endings.stream().anyMatch(name::endsWith)) {
        return Optional.of(format);
      }
    }
    return Optional.empty();
  }

  /** As {@link #find}, but an unknown ending is an error. */
  public static Format of(String file) {
    String message = "the name must end in .json, .jsonl, .ndjson, .csv, .tsv or .parquet";
    return find(file).orElseThrow(() -> new InputException(file, message));
  }
}
