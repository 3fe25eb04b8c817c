package beth.simplify;

import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ranges over an optional value where a program tests it for null and then gets its member. */
final class Guards {
  private final Expr members;
  private final Expr.Name name;

  private Guards(Expr optional, Expr scope) {
    this.members = new Expr.Members(optional);
    String stem =
        optional instanceof Expr.Field field && field.label().matches("[a-z].*")
            ? field.label().substring(0, 1)
            : "x";
    String word = stem;
    for (int n = 2; isRead(word, scope); n++) {
      word = stem + n;
    }
    this.name = new Expr.Name(word, optional.type().element());
  }

  private static boolean isRead(String word, Expr scope) {
    return Subexpressions.any(scope, part -> part instanceof Expr.Name e && e.name().equals(word));
  }

  /** For a comparison with null, with a name that is free to be bound around a scope. */
  private static @Nullable Guards of(Expr test, Expr.Relation relation, Expr scope) {
    return test instanceof Expr.Comparison e
            && e.relation() == relation
            && e.right() instanceof Expr.Null
        ? new Guards(e.left(), new Expr.And(List.of(test, scope)))
        : null;
  }

  /** An equal comprehension. */
  static Expr.Comprehension generators(Expr.Comprehension given) {
    Expr.Comprehension whole = given;
    for (int i = whole.qualifiers().size() - 1; i >= 0; i--) {
      List<Expr.Qualifier> all = whole.qualifiers();
      Expr after = new Expr.Comprehension(whole.head(), all.subList(i + 1, all.size()));
      Guards guard =
          all.get(i) instanceof Expr.Filter f
              ? of(f.condition(), Expr.Relation.NOT_EQUAL, after)
              : null;
      if (guard != null
          && guard.named(after, List.of()) instanceof Expr.Comprehension rest
          && !rest.equals(after)) {
        List<Expr.Qualifier> changed = new ArrayList<>(all.subList(0, i));
        changed.add(new Expr.Generator(guard.name.name(), guard.members));
        changed.addAll(rest.qualifiers());
        whole = new Expr.Comprehension(rest.head(), changed);
      }
    }
    return whole;
  }

  /** A formula that equals a conjunction or a disjunction. */
  static Expr quantifier(Expr junction) {
    boolean and = junction instanceof Expr.And;
    List<Expr> parts = Subexpressions.of(junction);
    for (Expr test : parts) {
      List<Expr> others = parts.stream().filter(part -> part != test).toList();
      Expr rest = and ? Expr.And.of(others) : Expr.Or.of(others);
      Guards guard = of(test, and ? Expr.Relation.NOT_EQUAL : Expr.Relation.EQUAL, rest);
      Expr body = guard == null ? rest : guard.named(rest, List.of());
      if (guard != null && !body.equals(rest)) {
        return new Expr.Quantified(
            and ? Expr.Quantifier.EXISTS : Expr.Quantifier.FORALL,
            guard.name.name(),
            guard.members,
            body instanceof Expr.And || body instanceof Expr.Or ? quantifier(body) : body);
      }
    }
    return junction;
  }

  private Expr named(Expr expr, List<String> bound) {
    if (bound.contains(name.name())
        || !Collections.disjoint(bound, Subexpressions.freeNames(members))) {
      return expr;
    }
    return expr instanceof Expr.Get e && e.set().equals(members)
        ? name
        : Subexpressions.mapInScope(expr, bound, this::named);
  }
}
