package beth.rewrite.match;

import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.reads;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.vanishes;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What is the same in all rows that agree on some values, by equations and unique keys. */
final class KeyClosure {
  private final RowFacts facts;
  private final List<Scalar> known = new ArrayList<>();
  private final Set<Multinomial> values = new HashSet<>();
  private final Set<Plan> fixed = new HashSet<>();

  KeyClosure(MatchContext context, JoinBlock block, RowFacts facts, Collection<Scalar> given) {
    this.facts = facts;
    concat(given, those(facts.pinned(), Trees::plain)).forEach(this::add);
    for (int size = -1; size < values.size() + fixed.size(); ) {
      size = values.size() + fixed.size();
      for (Scalar equation : facts.equations()) {
        if (equation.operands().stream().anyMatch(this::determines)) {
          equation.operands().forEach(this::add);
        }
      }
      those(
              block.atoms(),
              atom ->
                  !fixed.contains(atom)
                      && context.keys(atom, facts).stream()
                          .anyMatch(key -> key.stream().allMatch(this::determines)))
          .forEach(this::fix);
      for (JoinBlock optional : those(block.optionals(), o -> !fixed.containsAll(o.allAtoms()))) {
        Set<Column> own = optional.columns();
        RowFacts inside = context.facts(facts, optional).and(optional.where());
        // Whether there is a partner must be settled too: by the ON, or by a padded column.
        boolean settled =
            reads(optional.scalars()).stream()
                    .allMatch(column -> own.contains(column) || determines(column.ref()))
                || known.stream().anyMatch(value -> vanishes(value, own) && inside.hasValue(value));
        if (settled) {
          new KeyClosure(context, optional, inside, List.copyOf(known)).fixed.forEach(this::fix);
        }
      }
    }
  }

  /** Whether a block has at most one row for each row of the query around it. */
  static boolean atMostOne(MatchContext context, JoinBlock block, RowFacts outside) {
    Set<Column> outer = reads(block.scalars());
    outer.removeAll(block.columns());
    return new KeyClosure(
            context, block, context.facts(outside, block).and(block.where()), refs(outer))
        .fixes(block.allAtoms());
  }

  private void add(Scalar value) {
    if (values.add(facts.value(value))) {
      known.add(value);
    }
  }

  private void fix(Plan atom) {
    fixed.add(atom);
    atom.columns().forEach(column -> add(column.ref()));
  }

  boolean fixes(Collection<Plan> atoms) {
    return fixed.containsAll(atoms);
  }

  boolean determines(Scalar value) {
    Multinomial own = facts.value(value);
    if (own.isConstant() || values.contains(own)) {
      return true;
    } else if (value instanceof Scalar.Ref || value instanceof Scalar.Unread) {
      return false;
    } else if (value instanceof Scalar.Nested) {
      return Algebra.reads(value).stream().allMatch(column -> determines(column.ref()));
    }
    return value.operands().stream().allMatch(this::determines)
        || known.stream().anyMatch(finer -> ColumnPool.coarsens(value, finer, facts));
  }
}
