package beth.compile;

import beth.interpret.Part;
import beth.logic.Operation;
import beth.logic.Query.Generator;
import beth.logic.Row;
import beth.logic.Term;
import beth.nrc.Type;
import beth.nrc.Type.ListType;
import beth.nrc.Type.OptionalType;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * A {@code FROM} and {@code WHERE} under construction, whose rows are matches of some variables.
 *
 * <p>The core is inner joins and plain filters. Lookups are the outer, semi and anti-joins that
 * answer subqueries, and never multiply rows. So the core alone yields a superset of the matches,
 * which is all that a subquery needs to know of its surroundings.
 */
final class Frame {
  private final Statement statement;
  private final List<String> joins = new ArrayList<>();
  private final List<String> filters = new ArrayList<>();
  private final List<String> lookups = new ArrayList<>();
  private final List<String> lookupFilters = new ArrayList<>();

  /** Asking for a value may add a column to the common tables that it passes through. */
  private final Map<Term, Supplier<String>> values = new LinkedHashMap<>();

  private final Map<Object, String> memo = new HashMap<>();

  /** The frame with one row and no variables. */
  Frame(Statement statement) {
    this.statement = statement;
  }

  /** The rows of a table, whose columns hold the given variables. */
  static Frame of(Statement statement, String source, List<Term> variables, List<String> columns) {
    Frame frame = new Frame(statement);
    frame.joins.add(source);
    frame.bind(variables, columns);
    return frame;
  }

  /** The matches of a generator over a set that depends on no variable. */
  static Frame scan(Statement statement, Generator generator) {
    Frame frame = new Frame(statement);
    if (generator.set() instanceof Term.Variable set) {
      Row row = statement.isTable(set) ? generator.row() : set.row();
      String alias = statement.fresh(row.name());
      String source = statement.table(set.row()) + " AS " + alias;
      frame =
          of(statement, source, row.leaves(), statement.encoding().rowLeaves(row.type(), alias));
    }
    return statement.isTable(generator.set()) ? frame : frame.unnest(generator);
  }

  Frame copy() {
    Frame copy = new Frame(statement);
    copy.joins.addAll(joins);
    copy.filters.addAll(filters);
    copy.lookups.addAll(lookups);
    copy.lookupFilters.addAll(lookupFilters);
    copy.values.putAll(values);
    return copy;
  }

  boolean binds(Term term) {
    return values.containsKey(term);
  }

  /** Whether a term is a variable of this frame, or is computed from some. */
  boolean gives(Term term) {
    if (!(term instanceof Term.Compound)) {
      return binds(term);
    }
    Set<Term> read = statement.variables().of(List.of(new Part.Copy(term)));
    return !read.isEmpty() && bindsAll(read);
  }

  boolean bindsAll(Collection<Term> terms) {
    return values.keySet().containsAll(terms);
  }

  /** Gives variables values: columns, or parts of the variable of a lambda. */
  void bind(List<Term> variables, List<String> columns) {
    for (int i = 0; i < variables.size(); i++) {
      String column = columns.get(i);
      values.put(variables.get(i), () -> column);
    }
  }

  /** Makes a variable stand for a term that has a value here. */
  void alias(Term variable, Term term) {
    Supplier<String> known = values.get(term);
    values.put(variable, known != null ? known : () -> statement.constant(term, true));
  }

  /** The value of a term, to be stored in a column or a list. */
  String value(Term term) {
    if (term instanceof Term.Compound c) {
      Optional<Value> time = Builtins.literal(c);
      if (time.isPresent()) {
        return statement
            .encoding()
            .literal(time.get(), ((Operation.Call) c.operation()).function().result(), true);
      }
      List<String> arguments = c.arguments().stream().map(this::value).toList();
      return statement
          .calculations()
          .of(c.operation(), arguments, c.arguments().stream().map(Term::type).toList());
    }
    return statement.variables().isVariable(term) || binds(term)
        ? Objects.requireNonNull(values.get(term), term::toString).get()
        : statement.constant(term, true);
  }

  /** The value of a term, to be compared. */
  String operand(Term term) {
    return term instanceof Term.Constant ? statement.constant(term, false) : value(term);
  }

  void filter(String condition, boolean readsLookups) {
    (readsLookups ? lookupFilters : filters).add(condition);
  }

  /** Adds a join of a kind that multiplies no row. */
  void lookUp(String kind, String table, List<String> conditions) {
    if (joins.isEmpty()) {
      joins.add("(SELECT 1 AS one) AS " + statement.fresh("unit"));
    }
    String on = conditions.isEmpty() ? "TRUE" : String.join(" AND ", conditions);
    lookups.add(kind + " JOIN " + table + " ON " + on);
  }

  /** The name of the table that answers a question here, looked up at the first asking. */
  String once(Object question, Supplier<String> lookUp) {
    String known = memo.get(question);
    if (known == null) {
      known = lookUp.get();
      memo.put(question, known);
    }
    return known;
  }

  /** Notes which table of this frame answers a question. */
  void answers(Object question, String table) {
    memo.put(question, table);
  }

  /** The inner join on equations between a term of this frame and one of the other. */
  Frame join(Frame other, List<Map.Entry<Term, Term>> equations) {
    Frame left = lookups.isEmpty() && !joins.isEmpty() ? copy() : sealed(select());
    Frame right =
        other.lookups.isEmpty() && other.joins.size() == 1 ? other : other.sealed(other.select());
    List<String> on = new ArrayList<>();
    for (Map.Entry<Term, Term> sides : equations) {
      boolean nulls =
          sides.getKey().type() instanceof OptionalType
              && sides.getValue().type() instanceof OptionalType;
      on.add(
          statement
              .encoding()
              .equation(true, left.value(sides.getKey()), right.value(sides.getValue()), nulls));
    }
    String table = right.joins.get(0);
    left.joins.add(
        on.isEmpty() ? "CROSS JOIN " + table : "JOIN " + table + " ON " + String.join(" AND ", on));
    left.filters.addAll(right.filters);
    left.lookupFilters.addAll(right.lookupFilters);
    left.values.putAll(right.values);
    return left;
  }

  /** Binds a row to the value of an optional, and returns the condition that there is one. */
  String open(Generator generator) {
    String optional = value(generator.set());
    Row row = generator.row();
    Encoding encoding = statement.encoding();
    bind(
        row.leaves(),
        encoding.leaves(row.type(), encoding.present(generator.set().type(), optional)));
    return optional + " IS NOT NULL";
  }

  /** An array, and the variable of a lambda over its members. */
  record Lambda(String array, String variable) {}

  /** Binds a row to the variable of a lambda, whose body reads some variables. */
  Lambda enter(Generator generator, Set<Term> read) {
    Row row = generator.row();
    String array = value(generator.set());
    String variable = statement.fresh(row.name()) + "_";
    List<Term> leaves = row.leaves();
    Type member = row.type();
    if (generator.set().type() instanceof ListType list) {
      if (read.contains(leaves.get(0))) {
        array = statement.encoding().entries(array);
      } else {
        leaves = leaves.subList(1, leaves.size());
        member = list.item();
      }
    }
    bind(leaves, statement.encoding().leaves(member, variable));
    return new Lambda(array, variable);
  }

  /** One row for each member of an array or an optional that has a value here. */
  Frame unnest(Generator generator) {
    Row row = generator.row();
    Encoding encoding = statement.encoding();
    Select select = select();
    Frame frame;
    if (generator.set().type() instanceof OptionalType) {
      frame = copy();
      frame.filter(frame.open(generator), false);
    } else if (generator.set().type() instanceof ListType list) {
      List<String> names =
          select.appendItems(statement.dialect(), value(generator.set()), row.name());
      frame = sealed(select);
      String table = frame.joins.get(0) + ".";
      List<String> columns = new ArrayList<>(encoding.leaves(list.item(), table + names.get(0)));
      String position = table + names.get(1);
      boolean narrow = statement.dialect() == Dialect.SPARK;
      columns.add(0, encoding.integer(narrow ? statement.dialect().position(position) : position));
      frame.bind(row.leaves(), columns);
    } else {
      String member = select.append(statement.dialect().unnest(value(generator.set())), row.name());
      frame = sealed(select);
      frame.bind(row.leaves(), encoding.leaves(row.type(), frame.joins.get(0) + "." + member));
    }
    // Beyond the scan, a leaf of an input is a constant again.
    frame.values.keySet().removeIf(term -> !statement.variables().isVariable(term));
    return frame;
  }

  /** The distinct values of some variables. */
  Frame project(Collection<Term> kept) {
    Frame frame = sealed(select().distinct());
    frame.values.keySet().retainAll(kept);
    kept.forEach(frame::value);
    return frame;
  }

  private Frame sealed(Select select) {
    String table = statement.define("rows", select);
    Frame frame = of(statement, table, List.of(), List.of());
    values.forEach(
        (term, value) ->
            frame.values.put(term, () -> table + "." + select.column(value.get(), hint(term))));
    return frame;
  }

  /** A select over all of this frame as it is now. */
  Select select() {
    List<String> from = new ArrayList<>(joins);
    from.addAll(lookups);
    List<String> where = new ArrayList<>(filters);
    where.addAll(lookupFilters);
    return new Select(from, where);
  }

  /** A select over the core alone. */
  Select selectCore() {
    return new Select(joins, filters);
  }

  /** What to call a column that holds the term. */
  static String hint(Term term) {
    String text = term.toString();
    return text.substring(text.lastIndexOf('.') + 1);
  }
}
