package beth.rewrite.match;

import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.conjuncts;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.filter;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.touches;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The product of some atoms, left-joined in turn with the optional blocks, and then filtered. The
 * filter of an optional block is its {@code ON}.
 *
 * @param atoms scans of tables, and plans that cannot be merged into a join
 */
record JoinBlock(List<Plan> atoms, List<JoinBlock> optionals, List<Scalar> where) {
  static JoinBlock of(Plan atom) {
    return new JoinBlock(List.of(atom), List.of(), List.of());
  }

  JoinBlock join(JoinBlock other) {
    return new JoinBlock(
        concat(atoms, other.atoms), concat(optionals, other.optionals), concat(where, other.where));
  }

  JoinBlock and(Collection<Scalar> more) {
    return where(concat(where, more));
  }

  JoinBlock where(Collection<Scalar> conditions) {
    return new JoinBlock(atoms, optionals, conjuncts(Algebra.and(conditions)));
  }

  JoinBlock without(Collection<Scalar> conditions) {
    return where(those(where, condition -> !conditions.contains(condition)));
  }

  JoinBlock optionals(List<JoinBlock> others) {
    return new JoinBlock(atoms, others, where);
  }

  JoinBlock drop(Plan atom) {
    return new JoinBlock(Trees.without(atoms, atom), optionals, where);
  }

  /** This block and all inside it. */
  List<JoinBlock> blocks() {
    List<JoinBlock> all = new ArrayList<>(List.of(this));
    optionals.forEach(optional -> all.addAll(optional.blocks()));
    return all;
  }

  List<Plan> allAtoms() {
    return blocks().stream().flatMap(block -> block.atoms.stream()).toList();
  }

  Set<Column> columns() {
    return columns(allAtoms());
  }

  static Set<Column> columns(Collection<Plan> atoms) {
    Set<Column> all = new LinkedHashSet<>();
    atoms.forEach(atom -> all.addAll(atom.columns()));
    return all;
  }

  /** All conditions, and a stand-in for what each derived atom reads from outside. */
  List<Scalar> scalars() {
    List<Scalar> all = new ArrayList<>();
    blocks().forEach(block -> all.addAll(block.where));
    allAtoms().stream()
        .filter(atom -> !(atom instanceof Plan.Scan))
        .forEach(atom -> all.add(new Scalar.Exists(atom)));
    return all;
  }

  /** The conditions that can be tested before the left joins. */
  List<Scalar> early() {
    Set<Column> padded =
        optionals.stream().flatMap(o -> o.columns().stream()).collect(Collectors.toSet());
    return padded.isEmpty() ? where : those(where, condition -> !touches(condition, padded));
  }

  JoinBlock substitute(Map<Column, Scalar> values) {
    return new JoinBlock(
            each(
                atoms, atom -> atom instanceof Plan.Scan ? atom : Algebra.substitute(atom, values)),
            each(optionals, optional -> optional.substitute(values)),
            List.of())
        .where(Trees.substitute(where, values));
  }

  Plan plan() {
    return filter(joins(), where);
  }

  private Plan joins() {
    Plan plan = atoms.stream().reduce(Plan.Values.ONE_ROW, Trees::join);
    for (JoinBlock optional : optionals) {
      plan = new Plan.Join(Plan.JoinKind.LEFT, plan, optional.joins(), Algebra.and(optional.where));
    }
    return plan;
  }
}
