package beth.extract;

import beth.kernel.Proof;
import beth.logic.Row;
import beth.logic.Term;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Records;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The paper's two interpolation results, and the program that follows from them. {@code inputs} are
 * the rows that both sides of a proof's sequent mention, by the names that results give them.
 */
public final class Extraction {
  private Extraction() {}

  /** From a proof of a contradiction, a formula that the left entails and the right refutes. */
  public static Expr interpolant(Proof proof, Map<String, Row> inputs, Deadline deadline) {
    return new Walk(proof, names(inputs), deadline, null).interpolant(proof.root());
  }

  /**
   * From a proof of {@code t ⊆ u}, a set {@code e} such that the hypotheses give {@code t ⊆ e ⊆ u}.
   */
  public static Expr between(Proof proof, Map<String, Row> inputs, Deadline deadline) {
    return new Walk(proof, names(inputs), deadline, null).between(proof.root());
  }

  /** The intermediate results of {@link #between}. */
  public static Trace trace(Proof proof, Map<String, Row> inputs, Deadline deadline) {
    Trace trace = new Trace();
    new Walk(proof, names(inputs), deadline, trace).between(proof.root());
    return trace;
  }

  /** The target, from a proof for each of its leaves. */
  public static Expr program(
      Type target, List<Proof> proofs, Map<String, Row> inputs, Deadline deadline) {
    List<Expr> leaves = new ArrayList<>();
    for (Type.Leaf leaf : target.leaves()) {
      Expr set = between(proofs.get(leaves.size()), inputs, deadline);
      leaves.add(leaf.type() instanceof Type.SetType ? set : new Expr.Get(set));
    }
    return Records.assemble(target, leaves);
  }

  private static Map<Term, Expr> names(Map<String, Row> inputs) {
    Map<Term, Expr> names = new HashMap<>();
    for (Map.Entry<String, Row> input : inputs.entrySet()) {
      Row row = input.getValue();
      List<Expr> leaves = Records.leaves(new Expr.Name(input.getKey(), row.type()));
      for (int i = 0; i < leaves.size(); i++) {
        names.put(row.leaves().get(i), leaves.get(i));
      }
    }
    return names;
  }
}
