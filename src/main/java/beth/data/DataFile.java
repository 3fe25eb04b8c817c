package beth.data;

import beth.syntax.InputException;
import beth.syntax.Source;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A file to read, or a folder of Parquet files.
 *
 * @param field the keys that lead to the part of a JSON document that is meant; none for all of it
 */
public record DataFile(Path path, Format format, List<String> field) {
  /** Fails if there is no such file, or if its format has no fields. */
  public DataFile {
    if (!Files.exists(path)) {
      throw new InputException(path.toString(), "no such file");
    } else if (Files.isDirectory(path) && format != Format.PARQUET) {
      throw new InputException(path.toString(), "this is a folder, not a file");
    } else if (!field.isEmpty() && format != Format.JSON) {
      throw new InputException(path.toString(), "only a JSON document has fields to pick with #");
    }
    field = List.copyOf(field);
  }

  /** The whole file, in the format that its ending names. A folder is taken for Parquet. */
  public static DataFile of(Path path) {
    return new DataFile(path, formatOf(path), List.of());
  }

  /**
   * The file of {@code PATH} or {@code PATH#POINTER}, with a JSON Pointer such as {@code /a/b}.
   *
   * @param told the format of a path, where its ending is not to decide
   */
  public static DataFile parse(String text, Function<Path, Optional<Format>> told) {
    int length = pathLength(text);
    Path path = Source.path(text.substring(0, length));
    List<String> keys =
        length == text.length()
            ? List.of()
            : Arrays.stream(text.substring(length + 1).replaceFirst("^/", "").split("/", -1))
                .map(key -> key.replace("~1", "/").replace("~0", "~"))
                .toList();
    return new DataFile(path, told.apply(path).orElseGet(() -> formatOf(path)), keys);
  }

  /** Whether the path in a text for {@link #parse} ends like a data file. */
  public static boolean isNamedBy(String text) {
    return Format.find(text.substring(0, pathLength(text)).replaceFirst("/+$", "")).isPresent();
  }

  private static Format formatOf(Path path) {
    return Files.exists(path) && !Files.isDirectory(path)
        ? Format.of(path.toString())
        : Format.find(path.toString()).orElse(Format.PARQUET);
  }

  /** A path may itself hold {@code #}, so this is the longest start that names a file. */
  private static int pathLength(String text) {
    for (int end = text.length(); end > 0; end = text.lastIndexOf('#', end - 1)) {
      if (new File(text.substring(0, end)).exists()) {
        return end;
      }
    }
    return text.length();
  }
}
