package beth.synth;

import beth.search.Prover.Engine;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/** Which engines may settle a task. */
public enum Search {
  /** A short tableau first, and then every engine. */
  AUTO(EnumSet.allOf(Engine.class)),
  /** Only those that need no Z3, which is then never loaded. */
  TABLEAU(EnumSet.of(Engine.TABLEAU, Engine.SAMPLING)),
  /** No proof but by the guided search. */
  GUIDED(EnumSet.of(Engine.SAMPLING, Engine.BOUNDED, Engine.GUIDED));

  @SuppressWarnings("ImmutableEnumChecker")
  private final Set<Engine> engines;

  Search(Set<Engine> engines) {
    this.engines = Collections.unmodifiableSet(engines);
  }

  public Set<Engine> engines() {
    return engines;
  }
}
