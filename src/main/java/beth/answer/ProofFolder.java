package beth.answer;

import beth.answer.Answer.Place;
import beth.syntax.InputException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * The folder of {@code --proofs}. The one task of {@code a.beth} gets {@code a.proof}, and several
 * get {@code a.task1.proof} and so on. A later file of the same name counts as {@code a~2}.
 */
public final class ProofFolder {
  private final Path folder;
  private final List<String> stems = new ArrayList<>();

  /** Creates the folder, and settles the names for these files so that no two proofs share one. */
  public ProofFolder(Path folder, List<String> files) throws IOException {
    this.folder = Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
    if (!Files.isWritable(folder)) {
      throw new InputException(folder.toString(), "this folder cannot be written");
    }
    Set<String> own = new HashSet<>();
    files.forEach(file -> own.add(key(stem(file))));
    Set<String> taken = new HashSet<>();
    Map<String, Integer> copies = new HashMap<>();
    for (String file : files) {
      String stem = stem(file);
      String family = key(stem).replaceFirst("(~[0-9]+)?\\.task[0-9]+$", "");
      boolean free = (family.equals(key(stem)) || !own.contains(family)) && taken.add(key(stem));
      String name = stem;
      while (!free) {
        name = stem + "~" + (copies.merge(key(stem), 1, Integer::sum) + 1);
        free = !own.contains(key(name)) && taken.add(key(name));
      }
      stems.add(name);
    }
  }

  private static String stem(String file) {
    String name = new File(file).getName();
    return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
  }

  /** Some file systems ignore case. */
  private static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  public Path path(Place place) {
    String task = place.count() == 1 ? "" : ".task" + place.number();
    return folder.resolve(stems.get(place.index()) + task + ".proof");
  }

  /** Writes a proof, which appears whole or not at all. */
  public void write(Place place, String proof) {
    String unique = ProcessHandle.current().pid() + "-" + place.index() + "-" + place.number();
    Path partial = folder.resolve(".partial-" + unique);
    try {
      try {
        Files.writeString(partial, proof);
        Files.move(partial, path(place), StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      throw new InputException(
          path(place).toString(), "the proof cannot be written: " + Failures.describe(e));
    }
  }
}
