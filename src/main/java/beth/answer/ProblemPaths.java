package beth.answer;

import beth.syntax.InputException;
import beth.syntax.Source;
import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Turns operands into the paths of problem files. */
public final class ProblemPaths {
  private ProblemPaths() {}

  /**
   * Each operand as given, with each folder replaced by the problem files under it, sorted. What
   * cannot be used stays in the list, so that {@link #file} reports it in its turn.
   */
  public static List<String> expand(List<String> operands) throws IOException {
    List<String> paths = new ArrayList<>();
    for (String operand : operands) {
      List<String> found = isFolder(operand) ? under(Path.of(operand)) : List.of();
      paths.addAll(found.isEmpty() ? List.of(operand) : found);
    }
    return paths;
  }

  /** The file for an entry of {@link #expand}. */
  public static Path file(String entry) {
    Path path = Source.path(entry);
    if (Files.isDirectory(path)) {
      String cause = Files.isReadable(path) ? "holds no .beth or .sql file" : "cannot be read";
      throw new InputException(entry, "this folder " + cause);
    }
    return path;
  }

  private static boolean isFolder(String operand) {
    try {
      return Files.isDirectory(Source.path(operand));
    } catch (InputException e) {
      return false;
    }
  }

  /** Hidden entries are passed over: editors and archivers leave files such as "._a.beth". */
  private static List<String> under(Path root) throws IOException {
    List<String> found = new ArrayList<>();
    Files.walkFileTree(
        root,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<Path>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            return isHidden(folder) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            String name = file.toString().toLowerCase(Locale.ROOT);
            if (!isHidden(file) && (name.endsWith(".beth") || name.endsWith(".sql"))) {
              found.add(file.toString());
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException failure) {
            if (!isHidden(file) && !(failure instanceof FileSystemLoopException)) {
              found.add(file.toString());
            }
            return FileVisitResult.CONTINUE;
          }

          private boolean isHidden(Path path) {
            return !path.equals(root) && String.valueOf(path.getFileName()).startsWith(".");
          }
        });
    found.sort(null);
    return found;
  }
}
