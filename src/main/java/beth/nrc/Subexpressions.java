package beth.nrc;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Traversals that treat every form of expression alike. */
public final class Subexpressions {
  private Subexpressions() {}

  /** Rebuilds an expression with each direct subexpression replaced, in order of evaluation. */
  public static Expr map(Expr expr, UnaryOperator<Expr> change) {
    if (expr instanceof Expr.RecordOf e) {
      Map<String, Expr> fields = new LinkedHashMap<>();
      e.fields().forEach((label, value) -> fields.put(label, change.apply(value)));
      return new Expr.RecordOf(fields, e.type());
    } else if (expr instanceof Expr.Field e) {
      return new Expr.Field(change.apply(e.record()), e.label());
    } else if (expr instanceof Expr.SetOf e) {
      return new Expr.SetOf(mapAll(e.members(), change), e.type());
    } else if (expr instanceof Expr.Comprehension e) {
      List<Expr.Qualifier> qualifiers = new ArrayList<>();
      for (Expr.Qualifier qualifier : e.qualifiers()) {
        qualifiers.add(
            qualifier instanceof Expr.Generator generator
                ? new Expr.Generator(generator.name(), change.apply(generator.source()))
                : new Expr.Filter(change.apply(((Expr.Filter) qualifier).condition())));
      }
      return new Expr.Comprehension(change.apply(e.head()), qualifiers);
    } else if (expr instanceof Expr.SetOperation e) {
      return new Expr.SetOperation(e.operator(), change.apply(e.left()), change.apply(e.right()));
    } else if (expr instanceof Expr.Flatten e) {
      return new Expr.Flatten(change.apply(e.sets()));
    } else if (expr instanceof Expr.Get e) {
      return new Expr.Get(change.apply(e.set()));
    } else if (expr instanceof Expr.If e) {
      return new Expr.If(change.apply(e.condition()), change.apply(e.yes()), change.apply(e.no()));
    } else if (expr instanceof Expr.Let e) {
      return new Expr.Let(e.name(), change.apply(e.value()), change.apply(e.body()));
    } else if (expr instanceof Expr.Not e) {
      return new Expr.Not(change.apply(e.operand()));
    } else if (expr instanceof Expr.And e) {
      return new Expr.And(mapAll(e.operands(), change));
    } else if (expr instanceof Expr.Or e) {
      return new Expr.Or(mapAll(e.operands(), change));
    } else if (expr instanceof Expr.Implies e) {
      return new Expr.Implies(change.apply(e.premise()), change.apply(e.conclusion()));
    } else if (expr instanceof Expr.Iff e) {
      return new Expr.Iff(change.apply(e.left()), change.apply(e.right()));
    } else if (expr instanceof Expr.Comparison e) {
      return new Expr.Comparison(e.relation(), change.apply(e.left()), change.apply(e.right()));
    } else if (expr instanceof Expr.Quantified e) {
      return new Expr.Quantified(
          e.quantifier(), e.name(), change.apply(e.range()), change.apply(e.body()));
    } else if (expr instanceof Expr.Apply e) {
      return new Expr.Apply(e.function(), mapAll(e.arguments(), change));
    } else if (expr instanceof Expr.Arithmetic e) {
      return new Expr.Arithmetic(e.operator(), change.apply(e.left()), change.apply(e.right()));
    } else if (expr instanceof Expr.Name
        || expr instanceof Expr.Literal
        || expr instanceof Expr.Truth
        || expr instanceof Expr.Null) {
      return expr;
    }
    return mapContainer(expr, change);
  }

  /** The forms for optional values, lists and maps. */
  private static Expr mapContainer(Expr expr, UnaryOperator<Expr> change) {
    if (expr instanceof Expr.Coalesce e) {
      return new Expr.Coalesce(change.apply(e.optional()), change.apply(e.fallback()), e.type());
    } else if (expr instanceof Expr.Widen e) {
      return new Expr.Widen(change.apply(e.operand()), e.type());
    } else if (expr instanceof Expr.Members e) {
      return new Expr.Members(change.apply(e.collection()));
    } else if (expr instanceof Expr.Entries e) {
      return new Expr.Entries(change.apply(e.collection()));
    } else if (expr instanceof Expr.Collect e) {
      return new Expr.Collect(change.apply(e.entries()), e.type());
    } else if (expr instanceof Expr.ListOf e) {
      return new Expr.ListOf(mapAll(e.items(), change), e.type());
    } else if (expr instanceof Expr.ListMap e) {
      return new Expr.ListMap(e.name(), change.apply(e.list()), change.apply(e.head()));
    }
    throw new IllegalArgumentException("unknown form of expression: " + expr.getClass());
  }

  /** As {@link #map}, but also giving each subexpression the names bound around it, in order. */
  public static Expr mapInScope(
      Expr expr, List<String> bound, BiFunction<Expr, List<String>, Expr> change) {
    if (expr instanceof Expr.Comprehension e) {
      List<String> scope = bound;
      List<Expr.Qualifier> qualifiers = new ArrayList<>();
      for (Expr.Qualifier qualifier : e.qualifiers()) {
        if (qualifier instanceof Expr.Generator g) {
          qualifiers.add(new Expr.Generator(g.name(), change.apply(g.source(), scope)));
          scope = with(scope, g.name());
        } else {
          qualifiers.add(
              new Expr.Filter(change.apply(((Expr.Filter) qualifier).condition(), scope)));
        }
      }
      return new Expr.Comprehension(change.apply(e.head(), scope), qualifiers);
    } else if (expr instanceof Expr.Let e) {
      Expr value = change.apply(e.value(), bound);
      return new Expr.Let(e.name(), value, change.apply(e.body(), with(bound, e.name())));
    } else if (expr instanceof Expr.Quantified e) {
      Expr range = change.apply(e.range(), bound);
      Expr body = change.apply(e.body(), with(bound, e.name()));
      return new Expr.Quantified(e.quantifier(), e.name(), range, body);
    } else if (expr instanceof Expr.ListMap e) {
      Expr list = change.apply(e.list(), bound);
      return new Expr.ListMap(e.name(), list, change.apply(e.head(), with(bound, e.name())));
    }
    return map(expr, part -> change.apply(part, bound));
  }

  private static List<String> with(List<String> bound, String name) {
    List<String> longer = new ArrayList<>(bound);
    longer.add(name);
    return longer;
  }

  private static List<Expr> mapAll(List<Expr> exprs, UnaryOperator<Expr> change) {
    List<Expr> changed = new ArrayList<>(exprs.size());
    for (Expr expr : exprs) {
      changed.add(change.apply(expr));
    }
    return changed;
  }

  /** The direct subexpressions, in order of evaluation. */
  public static List<Expr> of(Expr expr) {
    // Most nodes are of these forms, which need not be rebuilt to be taken apart.
    if (expr instanceof Expr.Name || expr instanceof Expr.Literal) {
      return List.of();
    } else if (expr instanceof Expr.Field e) {
      return List.of(e.record());
    } else if (expr instanceof Expr.Comparison e) {
      return List.of(e.left(), e.right());
    } else if (expr instanceof Expr.Apply e) {
      return e.arguments();
    } else if (expr instanceof Expr.And e) {
      return e.operands();
    } else if (expr instanceof Expr.Or e) {
      return e.operands();
    }
    List<Expr> children = new ArrayList<>();
    map(
        expr,
        child -> {
          children.add(child);
          return child;
        });
    return children;
  }

  /** Whether an expression or any part of it passes a test. */
  public static boolean any(Expr expr, Predicate<Expr> test) {
    return test.test(expr) || of(expr).stream().anyMatch(part -> any(part, test));
  }

  /** The number of nodes. */
  public static int size(Expr expr) {
    int size = 1;
    for (Expr child : of(expr)) {
      size += size(child);
    }
    return size;
  }

  /** The literals, in order of first use. */
  public static Set<Value> literals(Expr expr) {
    Set<Value> found = new LinkedHashSet<>();
    visit(
        expr,
        part -> {
          if (part instanceof Expr.Literal literal) {
            found.add(literal.value());
          }
        });
    return found;
  }

  /** The function symbols, in order of first use. */
  public static Set<Symbol> symbols(Expr expr) {
    Set<Symbol> found = new LinkedHashSet<>();
    visit(
        expr,
        part -> {
          if (part instanceof Expr.Apply call) {
            found.add(call.function());
          }
        });
    return found;
  }

  private static void visit(Expr expr, Consumer<Expr> action) {
    action.accept(expr);
    for (Expr child : of(expr)) {
      visit(child, action);
    }
  }

  /** The names that an expression reads and does not bind, in order of first use. */
  public static Set<String> freeNames(Expr expr) {
    Set<String> free = new LinkedHashSet<>();
    collect(expr, new ArrayList<>(), free);
    return free;
  }

  private static void collect(Expr expr, List<String> bound, Set<String> free) {
    int depth = bound.size();
    if (expr instanceof Expr.Name e) {
      if (!bound.contains(e.name())) {
        free.add(e.name());
      }
    } else if (expr instanceof Expr.Comprehension e) {
      for (Expr.Qualifier qualifier : e.qualifiers()) {
        if (qualifier instanceof Expr.Generator generator) {
          collect(generator.source(), bound, free);
          bound.add(generator.name());
        } else {
          collect(((Expr.Filter) qualifier).condition(), bound, free);
        }
      }
      collect(e.head(), bound, free);
    } else if (expr instanceof Expr.Let e) {
      collect(e.value(), bound, free);
      bound.add(e.name());
      collect(e.body(), bound, free);
    } else if (expr instanceof Expr.Quantified e) {
      collect(e.range(), bound, free);
      bound.add(e.name());
      collect(e.body(), bound, free);
    } else if (expr instanceof Expr.ListMap e) {
      collect(e.list(), bound, free);
      bound.add(e.name());
      collect(e.head(), bound, free);
    } else {
      for (Expr child : of(expr)) {
        collect(child, bound, free);
      }
    }
    bound.subList(depth, bound.size()).clear();
  }

  /** With other free names, which keep the types of the old ones and may be captured. */
  public static Expr renamed(Expr expr, Map<String, String> names) {
    return renamed(expr, List.of(), names);
  }

  private static Expr renamed(Expr expr, List<String> bound, Map<String, String> names) {
    return expr instanceof Expr.Name name && !bound.contains(name.name())
        ? new Expr.Name(names.getOrDefault(name.name(), name.name()), name.type())
        : mapInScope(expr, bound, (part, inner) -> renamed(part, inner, names));
  }

  /** A key that is equal for expressions which differ only in their bound names. */
  public static Expr anonymous(Expr expr) {
    return anonymous(expr, List.of());
  }

  private static Expr anonymous(Expr expr, List<String> bound) {
    if (expr instanceof Expr.Name name) {
      int depth = bound.lastIndexOf(name.name());
      return new Expr.Name(depth < 0 ? "free " + name.name() : "bound " + depth, name.type());
    }
    Expr inner = mapInScope(expr, bound, Subexpressions::anonymous);
    if (inner instanceof Expr.Let e) {
      return new Expr.Let("", e.value(), e.body());
    } else if (inner instanceof Expr.Quantified e) {
      return new Expr.Quantified(e.quantifier(), "", e.range(), e.body());
    } else if (inner instanceof Expr.ListMap e) {
      return new Expr.ListMap("", e.list(), e.head());
    } else if (inner instanceof Expr.Comprehension e) {
      List<Expr.Qualifier> qualifiers = new ArrayList<>(e.qualifiers());
      qualifiers.replaceAll(
          q -> q instanceof Expr.Generator g ? new Expr.Generator("", g.source()) : q);
      return new Expr.Comprehension(e.head(), qualifiers);
    }
    return inner;
  }
}
