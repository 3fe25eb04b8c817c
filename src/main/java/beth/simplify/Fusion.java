package beth.simplify;

import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Guesses a program without its first let, where that builds rows for one generator to take apart.
 * Unlike the normal form, this keeps the wording of both. The guess must be read again and proved.
 */
public final class Fusion {
  private final String table;
  private final Expr.Comprehension rows;

  private Fusion(String table, Expr.Comprehension rows) {
    this.table = table;
    this.rows = rows;
  }

  public static Optional<Expr> of(Expr program) {
    if (!(program instanceof Expr.Let let && let.value() instanceof Expr.Comprehension rows)) {
      return Optional.empty();
    }
    Expr body = of(let.body()).orElse(let.body());
    Expr fused = new Fusion(let.name(), rows).within(body, List.of());
    return Optional.of(fused)
        .filter(found -> !Subexpressions.freeNames(found).contains(let.name()));
  }

  private Expr within(Expr given, List<String> bound) {
    Expr expr = Subexpressions.mapInScope(given, bound, this::within);
    if (expr instanceof Expr.Comprehension e) {
      List<Expr.Qualifier> all = e.qualifiers();
      for (int i = 0; i < all.size(); i++) {
        if (all.get(i) instanceof Expr.Generator each
            && each.source() instanceof Expr.Name source
            && source.name().equals(table)) {
          Set<String> taken = new HashSet<>(bound);
          names(e, taken);
          Expr.Comprehension own = apart(taken);
          Expr after = new Expr.Comprehension(e.head(), all.subList(i + 1, all.size()));
          Expr.Comprehension rest =
              (Expr.Comprehension) replaced(each.name(), own.head(), after, List.of());
          List<Expr.Qualifier> qualifiers = new ArrayList<>(all.subList(0, i));
          qualifiers.addAll(own.qualifiers());
          qualifiers.addAll(rest.qualifiers());
          return new Expr.Comprehension(rest.head(), qualifiers);
        }
      }
    }
    return expr;
  }

  /** The rows, with generators that have none of some names. */
  private Expr.Comprehension apart(Set<String> taken) {
    Expr.Comprehension renamed = rows;
    Set<String> used = new HashSet<>(taken);
    names(rows, used);
    for (int i = 0; i < rows.qualifiers().size(); i++) {
      List<Expr.Qualifier> all = new ArrayList<>(renamed.qualifiers());
      if (all.get(i) instanceof Expr.Generator each && taken.contains(each.name())) {
        String name = each.name();
        while (!used.add(name)) {
          name += "'";
        }
        List<Expr.Qualifier> later = all.subList(i + 1, all.size());
        Expr after = new Expr.Comprehension(renamed.head(), List.copyOf(later));
        Expr.Comprehension rest =
            (Expr.Comprehension)
                replaced(
                    each.name(),
                    new Expr.Name(name, each.source().type().element()),
                    after,
                    List.of());
        later.clear();
        all.set(i, new Expr.Generator(name, each.source()));
        all.addAll(rest.qualifiers());
        renamed = new Expr.Comprehension(rest.head(), all);
      }
    }
    return renamed;
  }

  private static void names(Expr expr, Set<String> found) {
    if (expr instanceof Expr.Name name) {
      found.add(name.name());
    }
    Subexpressions.of(expr).forEach(part -> names(part, found));
  }

  private static Expr replaced(String name, Expr value, Expr expr, List<String> bound) {
    if (expr instanceof Expr.Name e) {
      return e.name().equals(name) && !bound.contains(name) ? value : e;
    }
    Expr changed =
        Subexpressions.mapInScope(expr, bound, (part, inner) -> replaced(name, value, part, inner));
    return changed instanceof Expr.Field field && field.record() instanceof Expr.RecordOf record
        ? record.fields().getOrDefault(field.label(), changed)
        : changed;
  }
}
