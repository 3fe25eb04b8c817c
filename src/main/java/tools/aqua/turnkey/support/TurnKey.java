package tools.aqua.turnkey.support;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the loader that Z3's bindings call, which inflates 35 MB into a new temporary
 * folder at every start. This one unpacks once, under the folder that the property {@code
 * beth.native} names. It is part of the command line's jar only, and not of the library's.
 */
@NullMarked
public final class TurnKey {
  /** In order of loading: the second needs the first. */
  private static final List<String> LIBRARIES = List.of("libz3", "libz3java");

  private final String system;
  private final String processor;
  private final String ending;

  private TurnKey() {
    String name = System.getProperty("os.name").toLowerCase(Locale.ROOT);
    system = name.startsWith("mac") ? "osx" : name.startsWith("windows") ? "windows" : name;
    processor = System.getProperty("os.arch").replace("x86_64", "amd64");
    ending = system.equals("osx") ? ".dylib" : system.equals("windows") ? ".dll" : ".so";
  }

  /** Loads Z3, whose libraries are among the resources under a prefix. */
  public static void load(String prefix, Function<String, @Nullable InputStream> resources) {
    TurnKey loader = new TurnKey();
    try {
      Path folder = loader.folder(prefix, resources);
      for (String library : LIBRARIES) {
        System.load(folder.resolve(library + loader.ending).toAbsolutePath().toString());
      }
    } catch (IOException | ClassNotFoundException e) {
      throw new LinkageError("its libraries cannot be unpacked: " + e, e);
    }
  }

  private Path folder(String prefix, Function<String, @Nullable InputStream> resources)
      throws IOException, ClassNotFoundException {
    String home = System.getProperty("beth.native");
    if (home != null) {
      if (Files.exists(Path.of(home, "libz3java" + ending))) {
        return Path.of(home);
      }
      Path kept = Path.of(home, release(prefix) + "-" + system + "-" + processor);
      if (Files.exists(kept.resolve("libz3java" + ending))) {
        return kept;
      } else if (Files.isWritable(Path.of(home))) {
        return unpack(prefix, resources, Files.createDirectories(kept));
      }
    }
    Path temporary = Files.createTempDirectory("beth-z3");
    temporary.toFile().deleteOnExit();
    LIBRARIES.forEach(library -> temporary.resolve(library + ending).toFile().deleteOnExit());
    return unpack(prefix, resources, temporary);
  }

  /** The name of the bindings' jar, so that another version never meets these libraries. */
  private static String release(String prefix) throws ClassNotFoundException {
    String caller = prefix.replace('/', '.') + ".Native";
    Class<?> bindings = Class.forName(caller, false, TurnKey.class.getClassLoader());
    String jar = bindings.getProtectionDomain().getCodeSource().getLocation().getPath();
    return new File(jar).getName().replace(".jar", "");
  }

  /** Each library appears whole or not at all, since another process may be about to load it. */
  private Path unpack(String prefix, Function<String, @Nullable InputStream> resources, Path folder)
      throws IOException {
    for (String library : LIBRARIES) {
      Path target = folder.resolve(library + ending);
      Path partial = folder.resolve(library + "." + ProcessHandle.current().pid());
      String resource = String.join("/", "", prefix, system, processor, library + ending);
      try (InputStream in = resources.apply(resource)) {
        if (in == null) {
          throw new LinkageError("no build of it is bundled for " + system + " on " + processor);
        }
        Files.copy(in, partial, StandardCopyOption.REPLACE_EXISTING);
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    }
    return folder;
  }
}
