package beth.rewrite.encode;

import static beth.rewrite.encode.Exprs.FALSE;
import static beth.rewrite.encode.Exprs.ONE;
import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.ZERO;
import static beth.rewrite.encode.Exprs.choose;
import static beth.rewrite.encode.Exprs.concat;
import static beth.rewrite.encode.Exprs.equal;
import static beth.rewrite.encode.Exprs.forall;
import static beth.rewrite.encode.Exprs.or;

import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.nrc.Symbol;
import beth.nrc.Type;
import beth.sql.SqlType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The symbols that an encoding has introduced, and what is true of them in every database.
 *
 * <p>A stored NULL is an unknown constant of each sort. A database and the values computed from it
 * are finite, so the constant can be chosen apart from them all.
 */
public final class Theory {
  private final Map<Object, String> names = new HashMap<>();
  private final Set<String> taken = new HashSet<>();
  private final Map<String, Type> variables = new LinkedHashMap<>();
  private final Map<Expr, Map<Class<?>, Supplier<Expr>>> facts = new HashMap<>();
  private final Map<Expr, Supplier<Expr>> definitions = new HashMap<>();
  private final Map<Expr, Aggregation> aggregations = new HashMap<>();
  private final Set<String> caveats = new LinkedHashSet<>();
  private int generators;

  /** The sort of a type's keys. */
  public static Type sort(SqlType type) {
    return switch (type.kind()) {
      case BOOLEAN, INTEGER, DATE, TIME, TIMESTAMP, TIMESTAMPTZ, ENUM -> Type.AtomType.INT;
      case DECIMAL, FLOAT, INTERVAL -> Type.AtomType.NUMBER;
      case TEXT, CHAR, OTHER, INCOMPARABLE, UNKNOWN -> Type.AtomType.STRING;
    };
  }

  /** One name for each key. None has a prime, so none is a generator's. */
  private String name(Object key, String hint) {
    return names.computeIfAbsent(
        key,
        unused -> {
          String stem = hint.replace('\'', '_').replace('`', '_').replaceAll("\\p{Cntrl}", "_");
          String name = stem;
          for (int i = 2; !taken.add(name); i++) {
            name = stem + i;
          }
          return name;
        });
  }

  Expr.Name variable(Object key, String hint, Type type) {
    String name = name(key, hint);
    variables.put(name, type);
    return new Expr.Name(name, type);
  }

  /** The tables, and the constants for NULL. */
  public Map<String, Type> variables() {
    return Collections.unmodifiableMap(variables);
  }

  /** The constant for NULL among the keys of a type. */
  public Expr.Name sentinel(SqlType type) {
    Type sort = sort(type);
    return variable(sort, "null_" + sort.toString().toLowerCase(Locale.ROOT), sort);
  }

  /** Whether an expression is the constant for NULL of its sort. */
  public boolean isSentinel(Expr expr) {
    return expr instanceof Expr.Name name && name.name().equals(names.get(name.type()));
  }

  /** A value as one atom. */
  public Expr atom(Cell cell) {
    if (cell.isNull().equals(FALSE)) {
      return cell.key();
    }
    Expr sentinel = sentinel(cell.type());
    return sentinel.equals(cell.sentinel())
        ? cell.key()
        : choose(cell.isNull(), sentinel, cell.key());
  }

  Expr.Generator generator(Expr.Name table) {
    generators++;
    return new Expr.Generator(table.name() + "'" + generators, table);
  }

  /** A call of the function that a key stands for. */
  Expr apply(Object key, String hint, Type result, List<Cell> arguments) {
    List<Type> sorts = arguments.stream().map(cell -> sort(cell.type())).toList();
    Symbol symbol = new Symbol(name(List.of(key, result, sorts), hint), sorts, result);
    return new Expr.Apply(symbol, operands(arguments.stream().map(this::atom).toList()));
  }

  /**
   * The operands of one operation. The cases of conditional ones would multiply, so if there are
   * several, each becomes a function of the fields that it reads, with a fact that defines it.
   */
  List<Expr> operands(List<Expr> terms) {
    Predicate<Expr> nameable =
        term ->
            parts(term).anyMatch(Expr.If.class::isInstance)
                && parts(term)
                    .noneMatch(
                        part -> part instanceof Expr.Quantified || aggregations.containsKey(part));
    return terms.stream().filter(nameable).count() < 2
        ? terms
        : terms.stream().map(term -> nameable.test(term) ? named(term) : term).toList();
  }

  private Expr named(Expr term) {
    List<Expr> fields = parts(term).filter(Expr.Field.class::isInstance).distinct().toList();
    Expr name =
        new Expr.Apply(
            new Symbol(
                name(anonymous(term, fields), "value"),
                fields.stream().map(Expr::type).toList(),
                term.type()),
            fields);
    state(name, () -> equal(name, term));
    return name;
  }

  private static Stream<Expr> parts(Expr expr) {
    return Stream.concat(Stream.of(expr), Subexpressions.of(expr).stream().flatMap(Theory::parts));
  }

  /** The same, for a value of an SQL type. */
  Expr value(Object key, String hint, SqlType type, List<Cell> arguments) {
    Expr term = apply(key, hint, sort(type), arguments);
    if (type.kind() == SqlType.Kind.BOOLEAN) {
      state(term, () -> or(equal(term, ZERO), equal(term, ONE), equal(term, sentinel(type))));
    }
    return term;
  }

  /**
   * Records what holds of a term for all rows. It is worked out when all the SQL has been seen.
   * Each place in the code states its fact of a term once.
   */
  void state(Expr term, Supplier<Expr> fact) {
    facts.computeIfAbsent(term, unused -> new LinkedHashMap<>()).putIfAbsent(fact.getClass(), fact);
  }

  /** Records what most proofs can do without, such as how an aggregate relates to single rows. */
  void define(Expr term, Supplier<Expr> definition) {
    definitions.putIfAbsent(term, definition);
  }

  void register(Aggregation aggregation) {
    aggregation.results().forEach(term -> aggregations.putIfAbsent(term, aggregation));
  }

  /** What is known of the terms in some formulas, and of the terms in that, for all bound rows. */
  public List<Expr> facts(List<Expr> formulas, boolean withDefinitions) {
    List<Expr> found = new ArrayList<>();
    Set<Object> seen = new HashSet<>();
    formulas.forEach(formula -> collect(formula, List.of(), withDefinitions, seen, found));
    return found;
  }

  private void collect(
      Expr expr,
      List<Expr.Generator> bound,
      boolean withDefinitions,
      Set<Object> seen,
      List<Expr> found) {
    List<Expr.Generator> scope =
        expr instanceof Expr.Quantified q
            ? concat(bound, List.of(new Expr.Generator(q.name(), q.range())))
            : bound;
    Subexpressions.of(expr).forEach(part -> collect(part, scope, withDefinitions, seen, found));
    if (!(expr instanceof Expr.Apply)) {
      return;
    }
    List<Supplier<Expr>> known =
        Stream.concat(
                facts.getOrDefault(expr, Map.of()).values().stream(),
                definition(expr).filter(unused -> withDefinitions).stream())
            .toList();
    if (known.isEmpty()) {
      return;
    }
    List<Expr.Generator> rows =
        Subexpressions.freeNames(expr).stream()
            .flatMap(name -> bound.stream().filter(g -> g.name().equals(name)).limit(1))
            .toList();
    if (!seen.add(anonymous(expr, rows.stream().map(Exprs::row).toList()))) {
      return;
    }
    for (Supplier<Expr> statement : known) {
      Expr fact = statement.get();
      List<Expr.Generator> read =
          bound.stream()
              .filter(g -> Subexpressions.freeNames(fact).contains(g.name()))
              .distinct()
              .toList();
      found.add(forall(read, TRUE, fact));
      collect(fact, read, withDefinitions, seen, found);
    }
  }

  /** A term with some of its parts named by their positions. */
  private static Expr anonymous(Expr term, List<Expr> rows) {
    return (term instanceof Expr.Name || term instanceof Expr.Field) && rows.contains(term)
        ? new Expr.Name("'" + rows.indexOf(term), term.type())
        : Subexpressions.map(term, part -> anonymous(part, rows));
  }

  public Optional<Supplier<Expr>> definition(Expr term) {
    Aggregation meaning = aggregations.get(term);
    return Optional.ofNullable(definitions.get(meaning == null ? term : meaning.results().get(0)));
  }

  public Optional<Aggregation> aggregation(Expr term) {
    boolean compound =
        term instanceof Expr.Apply || term instanceof Expr.Arithmetic || term instanceof Expr.If;
    return compound ? Optional.ofNullable(aggregations.get(term)) : Optional.empty();
  }

  /** A number computed from others. If one of those is a total, so is this. */
  Cell computed(Cell result, Polynomial sum, List<Cell> operands) {
    if (operands.stream().noneMatch(cell -> cell.polynomial() instanceof Polynomial.Aggregated)) {
      return result.as(deep -> (deep ? sum : Polynomial.atom(result.key())).terms(deep));
    } else if (operands.stream().noneMatch(cell -> cell.key().equals(result.key()))) {
      register(new Aggregation.Total(result.key(), sum));
    }
    return result.as(new Polynomial.Aggregated(sum));
  }

  void caveat(String text) {
    caveats.add(text);
  }

  /** What the facts take for granted, which the user should be told. */
  public Set<String> caveats() {
    return Collections.unmodifiableSet(caveats);
  }
}
