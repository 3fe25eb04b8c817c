package beth.rewrite.match;

import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.nullOf;
import static beth.rewrite.match.Trees.plain;
import static beth.rewrite.match.Trees.reads;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.rejects;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.touches;
import static beth.rewrite.match.Trees.vanishes;
import static beth.rewrite.match.Trees.without;
import static beth.rewrite.match.Trees.zip;
import static beth.sql.PlanCopy.fresh;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Plan;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Makes outer joins as narrow as they can be, and removes the joins that change nothing. */
record JoinReduction(MatchContext context) {
  SelectForm reduce(SelectForm start) {
    SelectForm form = withoutIdleHaving(start);
    while (true) {
      SelectForm current = form;
      Optional<SelectForm> next =
          narrowFullJoin(form)
              .or(() -> changeOptional(current))
              .or(() -> joinSubquery(current))
              .or(() -> removeAtom(current));
      if (next.isEmpty()) {
        return form;
      }
      form = next.get();
    }
  }

  private static Optional<SelectForm> narrowFullJoin(SelectForm form) {
    for (Plan atom : those(form.block().atoms(), NormalForms::isFullJoin)) {
      for (int side = 0; side < 2; side++) {
        if (rejects(Algebra.and(form.block().where()), atom.inputs().get(side).columns())) {
          return Optional.of(
              form.splice(atom, NormalForms.preserving((Plan.Join) atom, side == 0)));
        }
      }
    }
    return Optional.empty();
  }

  private Optional<SelectForm> changeOptional(SelectForm form) {
    JoinBlock block = form.block();
    for (JoinBlock optional : block.optionals()) {
      JoinBlock rest = block.optionals(without(block.optionals(), optional));
      Set<Column> own = optional.columns();
      RowFacts outside = context.facts(rest).and(block.early());
      int place = block.optionals().indexOf(optional);
      List<JoinBlock> others = new ArrayList<>(rest.optionals());
      if (rejects(Algebra.and(block.where()), own) || alwaysMatches(optional, rest, outside)) {
        others.addAll(place, optional.optionals());
        return Optional.of(form.with(rest.join(optional).optionals(others)));
      }
      RowFacts inside = context.facts(outside, optional).and(optional.where());
      for (Scalar condition : block.where()) {
        if (condition instanceof Scalar.IsNull test
            && vanishes(test.operand(), own)
            && inside.hasValue(test.operand())) {
          SelectForm unmatched =
              form.with(rest.where(without(block.where(), condition))).substitute(padding(own));
          return Optional.of(
              unmatched.with(
                  unmatched
                      .block()
                      .and(List.of(new Scalar.Not(new Scalar.Exists(optional.plan()))))));
        }
      }
      if (Collections.disjoint(reads(form.with(rest).scalars()), own)
          && KeyClosure.atMostOne(context, optional, outside)) {
        return Optional.of(form.with(rest));
      }
      for (JoinBlock inner : optional.optionals()) {
        JoinBlock outer = optional.optionals(without(optional.optionals(), inner));
        boolean narrows = rejects(Algebra.and(optional.where()), inner.columns());
        if (narrows
            || (rejects(Algebra.and(inner.where()), outer.columns())
                && Collections.disjoint(reads(outer.scalars()), inner.columns()))) {
          others.addAll(place, narrows ? List.of(outer.join(inner)) : List.of(outer, inner));
          return Optional.of(form.with(block.optionals(others)));
        }
      }
    }
    return Optional.empty();
  }

  static Map<Column, Scalar> padding(Collection<Column> columns) {
    return zip(List.copyOf(columns), each(columns, column -> nullOf(column.type())));
  }

  private boolean alwaysMatches(JoinBlock optional, JoinBlock rest, RowFacts outside) {
    JoinBlock left = optional;
    for (int round = 0; round < optional.atoms().size(); round++) {
      for (Plan atom : left.atoms()) {
        Optional<Map<Column, Scalar>> key =
            referrer(atom, concat(rest.atoms(), left.atoms()), outside.and(left.where()));
        JoinBlock smaller = key.isPresent() ? withoutParent(left, atom, key.get()) : left;
        left = Collections.disjoint(reads(smaller.where()), atom.columns()) ? smaller : left;
      }
    }
    return left.atoms().isEmpty()
        && left.where().stream()
            .allMatch(context.facts(outside, optional.optionals(List.of()))::implies)
        && those(left.where(), c -> !touches(c, optional.columns())).stream()
            .allMatch(outside::implies);
  }

  /**
   * For each key column of a table, the column of a foreign key that the facts make it equal to.
   */
  Optional<Map<Column, Scalar>> referrer(Plan parent, List<Plan> atoms, RowFacts facts) {
    for (Plan atom : atoms) {
      if (parent instanceof Plan.Scan target && !atom.equals(parent)) {
        for (Constraint.ForeignKey key : context.foreignKeys(atom)) {
          if (key.parent().equals(target.relation())) {
            Map<Column, Scalar> values = zip(own(target, key.referenced()), refs(key.columns()));
            if (values.entrySet().stream()
                .allMatch(pair -> facts.same(pair.getKey().ref(), pair.getValue()))) {
              return Optional.of(values);
            }
          }
        }
      }
    }
    return Optional.empty();
  }

  private static List<Column> own(Plan.Scan scan, List<Column> declared) {
    return each(declared, column -> scan.columns().get(scan.relation().columns().indexOf(column)));
  }

  /** The join that a condition asks to have a row of. */
  static Optional<JoinBlock> semijoin(Scalar condition) {
    if (!(condition instanceof Scalar.Exists || condition instanceof Scalar.Any)) {
      return Optional.empty();
    }
    SelectForm form =
        NormalForms.of(
            fresh(
                (condition instanceof Scalar.Any any
                        ? MatchContext.existence(any)
                        : (Scalar.Exists) condition)
                    .plan()));
    return Optional.of(
        form.having().isEmpty() && !form.total() ? form.block() : NormalForms.flat(form).block());
  }

  private Optional<SelectForm> joinSubquery(SelectForm form) {
    JoinBlock block = form.block();
    for (Scalar condition : block.where()) {
      Optional<JoinBlock> inner =
          semijoin(condition)
              .filter(
                  b ->
                      b.allAtoms().stream().allMatch(Plan.Scan.class::isInstance)
                          && KeyClosure.atMostOne(context, b, context.noFacts()));
      if (inner.isPresent()) {
        return Optional.of(
            form.with(block.where(without(block.where(), condition)).join(inner.get())));
      }
    }
    return Optional.empty();
  }

  /**
   * Removes a table that is joined to itself by a key, or that gives only its key to a referrer.
   */
  private Optional<SelectForm> removeAtom(SelectForm form) {
    JoinBlock block = form.block();
    if (block.atoms().size() < 2) {
      return Optional.empty();
    }
    RowFacts facts = context.facts(block).and(block.where());
    for (Plan atom : block.atoms()) {
      SelectForm rest = form.with(block.drop(atom));
      for (Plan other : rest.block().atoms()) {
        if (atom instanceof Plan.Scan scan
            && other instanceof Plan.Scan twin
            && scan.relation().equals(twin.relation())) {
          Map<Column, Scalar> values = zip(scan.columns(), refs(twin.columns()));
          if (context.keys(atom, facts).stream()
              .anyMatch(
                  key ->
                      key.stream()
                          .allMatch(part -> facts.same(part, Algebra.substitute(part, values))))) {
            return Optional.of(rest.substitute(values));
          }
        }
      }
      Optional<SelectForm> smaller =
          referrer(atom, block.atoms(), facts)
              .map(key -> rest.substitute(key).with(withoutParent(block, atom, key)))
              .filter(f -> Collections.disjoint(reads(f.scalars()), atom.columns()));
      if (smaller.isPresent()) {
        return smaller;
      }
    }
    return Optional.empty();
  }

  /** The form with joins for its semijoins, which has the same set of rows before any grouping. */
  static Optional<SelectForm> withSemijoinsAsJoins(SelectForm form) {
    JoinBlock block = form.block();
    for (Scalar condition : form.block().where()) {
      JoinBlock rest = block.where(without(block.where(), condition));
      block = semijoin(condition).map(rest::join).orElse(block);
    }
    return block.equals(form.block()) ? Optional.empty() : Optional.of(form.with(block));
  }

  /** The form without the left joins that only repeat rows. */
  static SelectForm withoutUnreadOptionals(SelectForm form) {
    for (JoinBlock optional : form.block().optionals()) {
      SelectForm rest =
          form.with(form.block().optionals(without(form.block().optionals(), optional)));
      if (Collections.disjoint(reads(rest.scalars()), optional.columns())) {
        return withoutUnreadOptionals(rest);
      }
    }
    return form;
  }

  /** The form with each left join that always finds a partner for an earlier one merged into it. */
  Optional<SelectForm> withNestedJoins(SelectForm form) {
    List<JoinBlock> optionals = form.block().optionals();
    for (JoinBlock later : optionals) {
      for (JoinBlock earlier : optionals.subList(0, optionals.indexOf(later))) {
        if (rejects(Algebra.and(later.where()), earlier.columns())
            && alwaysMatches(later, earlier, context.facts(earlier).and(earlier.where()))) {
          SelectForm merged =
              form.with(
                  form.block()
                      .optionals(
                          each(
                              without(optionals, later),
                              other -> other.equals(earlier) ? earlier.join(later) : other)));
          return withNestedJoins(merged).or(() -> Optional.of(merged));
        }
      }
    }
    return Optional.empty();
  }

  private SelectForm withoutIdleHaving(SelectForm form) {
    if (form.having().isEmpty() || form.total()) {
      return form;
    }
    RowFacts groups =
        context.noFacts().and(RollUp.bounds(form.calls(), context.facts(form.block())));
    return new SelectForm(
            form.block(),
            form.keys(),
            form.sets(),
            form.calls(),
            those(form.having(), c -> !plain(c) || !groups.implies(c)),
            form.outputs())
        .select(form.outputs());
  }

  /** A block without a table, whose key columns are replaced by those that refer to them. */
  JoinBlock withoutParent(JoinBlock block, Plan parent, Map<Column, Scalar> key) {
    JoinBlock smaller = block.drop(parent).substitute(key);
    return smaller.without(
        smaller.atoms().stream()
            .flatMap(atom -> context.assumptions(atom).stream())
            .collect(Collectors.toSet()));
  }
}
