package beth.nrc;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Unknown objects, objects defined from them, and what is assumed of both. The maps are in order of
 * declaration, share no name, and a definition reads only variables and earlier definitions.
 *
 * @param hidden the built-in words, such as {@code list}, to which its file gives another meaning
 */
public record Specification(
    Map<String, Type> variables,
    Map<String, Expr> definitions,
    List<Assumption> assumptions,
    Set<String> hidden) {

  /** A formula, with the statement that it came from as its author would recognise it. */
  public record Assumption(String text, Expr formula) {}

  public Specification {
    variables = Collections.unmodifiableMap(new LinkedHashMap<>(variables));
    definitions = Collections.unmodifiableMap(new LinkedHashMap<>(definitions));
    assumptions = List.copyOf(assumptions);
    hidden = Set.copyOf(hidden);
  }

  public Specification(
      Map<String, Type> variables, Map<String, Expr> definitions, List<Assumption> assumptions) {
    this(variables, definitions, assumptions, Set.of());
  }

  /** The type of a variable or a definition. */
  public Type typeOf(String name) {
    Type type = variables.get(name);
    return type != null ? type : Objects.requireNonNull(definitions.get(name), name).type();
  }

  /** The bodies of the definitions, then the assumptions. */
  public List<Expr> expressions() {
    List<Expr> all = new ArrayList<>(definitions.values());
    assumptions.forEach(assumption -> all.add(assumption.formula()));
    return all;
  }

  /** The literals, in order of first use. */
  public Set<Value> literals() {
    Set<Value> literals = new LinkedHashSet<>();
    expressions().forEach(expr -> literals.addAll(Subexpressions.literals(expr)));
    return literals;
  }

  /** The function symbols, in order of first use. */
  public Set<Symbol> symbols() {
    Set<Symbol> symbols = new LinkedHashSet<>();
    expressions().forEach(expr -> symbols.addAll(Subexpressions.symbols(expr)));
    return symbols;
  }

  /** Whether this has no optional value, list, map or time. */
  public boolean isPlain() {
    return variables.values().stream().allMatch(Type::isPlain)
        && expressions().stream()
            .noneMatch(expr -> Subexpressions.any(expr, part -> !part.type().isPlain()));
  }

  /** Some objects with each variable {@link Values#fitted} to its type. */
  public Map<String, Value> fitted(Map<String, Value> objects) {
    Map<String, Value> fitted = new LinkedHashMap<>(objects);
    fitted.replaceAll(
        (name, value) -> variables.containsKey(name) ? Values.fitted(value, typeOf(name)) : value);
    return fitted;
  }

  /** This specification with more assumptions. */
  public Specification assuming(List<Assumption> more) {
    List<Assumption> all = new ArrayList<>(assumptions);
    all.addAll(more);
    return new Specification(variables, definitions, all, hidden);
  }

  /** Only the objects that the assumptions or the given names read, directly or not. */
  public Specification restrictedTo(Collection<String> names) {
    List<String> roots = new ArrayList<>(names);
    assumptions.forEach(assumption -> roots.addAll(Subexpressions.freeNames(assumption.formula())));
    Set<String> reached = reachedFrom(roots);
    Map<String, Type> keptVariables = new LinkedHashMap<>(variables);
    Map<String, Expr> keptDefinitions = new LinkedHashMap<>(definitions);
    keptVariables.keySet().retainAll(reached);
    keptDefinitions.keySet().retainAll(reached);
    return new Specification(keptVariables, keptDefinitions, assumptions, hidden);
  }

  /** An expression under a let for each definition that it reads, other than the given ones. */
  public Expr withDefinitions(Expr expr, Collection<String> given) {
    Expr result = expr;
    Set<String> read = Subexpressions.freeNames(expr);
    List<Map.Entry<String, Expr>> all = new ArrayList<>(definitions.entrySet());
    Collections.reverse(all);
    for (Map.Entry<String, Expr> definition : all) {
      if (read.contains(definition.getKey()) && !given.contains(definition.getKey())) {
        result = new Expr.Let(definition.getKey(), definition.getValue(), result);
        read.addAll(Subexpressions.freeNames(definition.getValue()));
      }
    }
    return result;
  }

  /** The given names, and every name that their definitions read, directly or not. */
  public Set<String> reachedFrom(Collection<String> names) {
    Set<String> reached = new LinkedHashSet<>();
    Deque<String> pending = new ArrayDeque<>(names);
    while (!pending.isEmpty()) {
      String name = pending.remove();
      Expr definition = definitions.get(name);
      if (reached.add(name) && definition != null) {
        pending.addAll(Subexpressions.freeNames(definition));
      }
    }
    return reached;
  }
}
