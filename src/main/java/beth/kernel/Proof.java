package beth.kernel;

import beth.logic.Sequent;
import java.util.EnumSet;
import java.util.Set;

/** Evidence that a sequent is valid. Only {@link Kernel} makes one. */
public final class Proof {
  private final Sequent sequent;
  private final Derivation derivation;
  private final Inference root;
  private final Set<Rule> rules;

  Proof(Sequent sequent, Derivation derivation, Inference root, Set<Rule> rules) {
    this.sequent = sequent;
    this.derivation = derivation;
    this.root = root;
    this.rules = rules;
  }

  public Sequent sequent() {
    return sequent;
  }

  /** What the kernel was given. */
  public Derivation derivation() {
    return derivation;
  }

  public Inference root() {
    return root;
  }

  /** Whether some step is {@link Rule#MEMBER_CLASSICAL}. */
  public boolean classical() {
    return rules.contains(Rule.MEMBER_CLASSICAL);
  }

  /** The rules among its steps that hold only because sets are finite. */
  public Set<Rule> axioms() {
    Set<Rule> axioms = EnumSet.copyOf(rules);
    axioms.removeIf(rule -> !rule.isAxiom());
    return axioms;
  }
}
