package beth.data;

import beth.syntax.InputException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The formats of data files. */
public enum Format {
  JSON(".json", ".geojson", ".topojson"),
  JSONL(".jsonl", ".ndjson"),
  CSV(".csv"),
  TSV(".tsv", ".tab"),
  PARQUET(".parquet");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> endings;

  Format(String... endings) {
    this.endings = List.of(endings);
  }

  /** The format that a file's ending names, in any case. Text may have a further {@code .gz}. */
  public static Optional<Format> find(String file) {
    String name = file.toLowerCase(Locale.ROOT);
    for (Format format : values()) {
      String last = format != PARQUET && isCompressed(name) ? ".gz" : "";
      if (format.endings.stream().anyMatch(ending -> name.endsWith(ending + last))) {
        return Optional.of(format);
      }
    }
    return Optional.empty();
  }

  /** As {@link #find}, but an unknown ending is an error. */
  public static Format of(String file) {
    String message =
        "the name must end in .json, .jsonl, .csv, .tsv or .parquet, or --format must say which it"
            + " is";
    return find(file).orElseThrow(() -> new InputException(file, message));
  }

  static boolean isCompressed(String file) {
    return file.toLowerCase(Locale.ROOT).endsWith(".gz");
  }

  public boolean isJson() {
    return this == JSON || this == JSONL;
  }
}
