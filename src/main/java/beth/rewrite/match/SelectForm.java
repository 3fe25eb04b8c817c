package beth.rewrite.match;

import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.conjuncts;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.nullOf;
import static beth.rewrite.match.Trees.project;
import static beth.rewrite.match.Trees.reads;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.touches;
import static beth.rewrite.match.Trees.zip;

import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * The normal form of a plan: a join, perhaps a grouping, and a select list.
 *
 * @param sets empty if there is no grouping; {@code DISTINCT} is a grouping without calls
 * @param outputs like {@code having}, over the keys and calls if there is a grouping
 */
record SelectForm(
    JoinBlock block,
    List<Binding> keys,
    List<List<Column>> sets,
    List<AggregateCall> calls,
    List<Scalar> having,
    List<Scalar> outputs) {
  static SelectForm of(JoinBlock block, List<Scalar> outputs) {
    return new SelectForm(block, List.of(), List.of(), List.of(), List.of(), outputs);
  }

  static SelectForm ofAtom(Plan atom) {
    return of(JoinBlock.of(atom), refs(atom.columns()));
  }

  /** An ordinary grouping, which returns its keys and calls. */
  static SelectForm grouping(JoinBlock block, List<Scalar> values, List<AggregateCall> calls) {
    List<Binding> keys = each(values, Trees::bind);
    List<Column> columns = each(keys, Binding::column);
    return new SelectForm(
        block,
        keys,
        List.of(columns),
        calls,
        List.of(),
        refs(concat(columns, each(calls, AggregateCall::column))));
  }

  boolean grouped() {
    return !sets.isEmpty();
  }

  /** Whether there is a row even for no input. */
  boolean total() {
    return sets.contains(List.<Column>of());
  }

  List<Scalar> keyValues() {
    return each(keys, Binding::value);
  }

  /** Scalars from above the grouping, with each key replaced by its value. */
  List<Scalar> unkeyed(List<Scalar> scalars) {
    return keys.isEmpty()
        ? scalars
        : Trees.substitute(scalars, zip(each(keys, Binding::column), keyValues()));
  }

  SelectForm with(JoinBlock other) {
    return new SelectForm(other, keys, sets, calls, having, outputs);
  }

  /** Other outputs, without the calls that they leave unread. */
  SelectForm select(List<Scalar> others) {
    Set<Column> read = calls.isEmpty() ? Set.of() : reads(concat(others, having));
    return new SelectForm(
        block, keys, sets, those(calls, call -> read.contains(call.column())), having, others);
  }

  /** A filter on the result, applied before the grouping where it can be. */
  SelectForm filter(List<Scalar> conditions) {
    if (!grouped()) {
      return with(block.and(conditions));
    }
    Set<Column> late = new HashSet<>(each(calls, AggregateCall::column));
    keys.stream()
        .map(Binding::column)
        .filter(key -> !sets.stream().allMatch(set -> set.contains(key)))
        .forEach(late::add);
    List<Scalar> parts = conjuncts(Algebra.and(conditions));
    List<Scalar> early = those(parts, part -> !total() && !touches(part, late));
    return new SelectForm(
        block.and(unkeyed(early)),
        keys,
        sets,
        calls,
        concat(having, those(parts, part -> !early.contains(part))),
        outputs);
  }

  /** What is read from the rows of the join, its own conditions aside. */
  List<Scalar> demands() {
    List<Scalar> all = new ArrayList<>(grouped() ? keyValues() : outputs);
    calls.stream()
        .filter(call -> !call.function().equals("grouping"))
        .forEach(call -> all.addAll(call.scalars()));
    return all;
  }

  List<Scalar> scalars() {
    return concat(demands(), block.scalars());
  }

  /** The columns of enclosing queries. */
  Set<Column> parameters() {
    Set<Column> read = reads(concat(scalars(), concat(having, outputs)));
    read.removeAll(block.columns());
    keys.forEach(key -> read.remove(key.column()));
    calls.forEach(call -> read.remove(call.column()));
    return read;
  }

  /** Whether a call is a least or greatest bound, so that it is its own roll-up. */
  static boolean isBound(AggregateCall call) {
    return Set.of("min", "max", "bool_and", "bool_or", "bit_and", "bit_or")
        .contains(call.function());
  }

  static boolean ignoresDuplicates(AggregateCall call) {
    return call.distinct() || isBound(call) || call.function().equals("grouping");
  }

  /** Whether the join's duplicates do not matter, given whether those of the result do not. */
  boolean ignoresDuplicates(boolean loose) {
    return grouped() ? calls.stream().allMatch(SelectForm::ignoresDuplicates) : loose;
  }

  SelectForm substitute(Map<Column, Scalar> values) {
    return map(scalar -> Algebra.substitute(scalar, values)).with(block.substitute(values));
  }

  /** Changes each scalar but those in atoms and in optional blocks. */
  SelectForm map(UnaryOperator<Scalar> change) {
    return new SelectForm(
        block.where(each(block.where(), change)),
        each(keys, key -> key.map(change)),
        sets,
        each(calls, call -> call.map(change)),
        each(having, change),
        each(outputs, change));
  }

  /** The conditions by the columns that they read, the simplest first. */
  Collection<List<Scalar>> filters() {
    return block.where().stream()
        .sorted(java.util.Comparator.comparing(condition -> Algebra.reads(condition).size()))
        .collect(Collectors.groupingBy(Algebra::reads, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  /** Replaces a required atom by an ungrouped form. */
  SelectForm splice(Plan atom, SelectForm inner) {
    JoinBlock rest = block.drop(atom);
    JoinBlock joined =
        rest.join(inner.block).optionals(concat(inner.block.optionals(), rest.optionals()));
    return with(joined).substitute(zip(atom.columns(), inner.outputs));
  }

  /** The rows of one grouping set. */
  SelectForm at(List<Column> set) {
    Map<Column, Scalar> fixed = new HashMap<>();
    those(keys, key -> !set.contains(key.column()))
        .forEach(key -> fixed.put(key.column(), nullOf(key.column().type())));
    for (AggregateCall call : those(calls, call -> call.function().equals("grouping"))) {
      long bits = 0;
      for (Scalar key : call.arguments()) {
        bits = 2 * bits + (touches(key, set) ? 0 : 1);
      }
      fixed.put(call.column(), Scalar.Literal.of(bits));
    }
    return new SelectForm(
            block,
            those(keys, key -> set.contains(key.column())),
            List.of(set),
            those(calls, call -> !fixed.containsKey(call.column())),
            List.of(),
            Trees.substitute(outputs, fixed))
        .filter(Trees.substitute(having, fixed));
  }

  Plan plan() {
    return project(
        grouped()
            ? Trees.filter(new Plan.Aggregate(block.plan(), keys, sets, calls), having)
            : block.plan(),
        outputs);
  }
}
