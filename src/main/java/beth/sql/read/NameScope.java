package beth.sql.read;

import beth.sql.Identifier;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.WindowCall;
import beth.sql.read.FromRange.Field;
import beth.sql.read.FromRange.Member;
import beth.sql.read.SqlExpression.Name;
import beth.sql.read.SqlExpression.Over;
import beth.sql.read.SqlQuery.Item;
import beth.syntax.InputException;
import beth.syntax.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What names mean at one level of a query, and which of its clauses is being bound. */
final class NameScope {
  /** Where an expression stands. Those from {@link #HAVING} on see groups in place of rows. */
  enum Place {
    OTHER("this place"),
    WHERE("WHERE"),
    GROUP_BY("GROUP BY"),
    ARGUMENT("the argument of an aggregate"),
    /** The expression is bound only to learn what it is in terms of rows. */
    TRIAL("this place"),
    HAVING("HAVING"),
    WINDOW("a window"),
    SELECT("the select list"),
    ORDER_BY("ORDER BY");

    final String phrase;

    Place(String phrase) {
      this.phrase = phrase;
    }

    boolean seesGroups() {
      return compareTo(HAVING) >= 0;
    }
  }

  private static final Set<String> SYSTEM_COLUMNS =
      SqlGrammar.words("ctid xmin xmax cmin cmax tableoid rowid _rowid_");

  final @Nullable NameScope outer;
  final FromRange range;
  final GroupCollector groups;
  final List<WindowCall> windows = new ArrayList<>();
  final Map<Identifier, Over> namedWindows = new LinkedHashMap<>();
  final List<QueryBinder.Common> commons = new ArrayList<>();

  /** The items of the select list that have aliases. */
  final List<Item> aliased = new ArrayList<>();

  /** How many of them may now be referred to. */
  int usable;

  /** Those that are being bound in the place of their aliases, and so cannot be used again. */
  private final List<Item> expanding = new ArrayList<>();

  private final BindingContext context;
  private Place place = Place.OTHER;

  NameScope(BindingContext context, @Nullable NameScope outer, FromRange range) {
    this.context = context;
    this.outer = outer;
    this.range = range;
    this.groups = new GroupCollector(context, range);
  }

  NameScope inner(FromRange rows) {
    return new NameScope(context, this, rows);
  }

  Place place() {
    return place;
  }

  <T> T in(Place where, Supplier<T> binding) {
    Place before = place;
    place = where;
    try {
      return binding.get();
    } finally {
      place = before;
    }
  }

  /** This scope, and then those around it. */
  List<NameScope> chain() {
    List<NameScope> all = new ArrayList<>();
    for (NameScope scope = this; scope != null; scope = scope.outer) {
      all.add(scope);
    }
    return all;
  }

  /** A value of a row, as the present clause sees it. */
  Scalar seen(Extent at, Scalar value) {
    return place.seesGroups() ? groups.lift(at, value) : value;
  }

  /** The column of this level that a name without a table refers to. */
  Optional<Field> field(Name name, boolean exact) {
    Identifier word = name.path().get(0);
    return context.single(
        name.at(),
        "column",
        word,
        SqlNames.find(context.dialect, word, range.visible(), Field::name, exact));
  }

  Scalar column(Name name) {
    List<Identifier> path = name.path();
    Identifier word = path.get(path.size() - 1);
    boolean portable = context.dialect == SqlDialect.PORTABLE;
    // What PostgreSQL would find comes before what only other engines would.
    for (boolean exact : portable ? List.of(true, false) : List.of(true)) {
      for (NameScope scope : chain()) {
        Optional<Scalar> found =
            path.size() == 1
                ? scope.unqualified(
                    name, exact, portable ? !exact : !context.dialect.meansPostgres())
                : scope.qualified(name, exact);
        if (found.isPresent()) {
          return found.get();
        }
      }
    }
    if (path.size() > 1) {
      boolean composite = chain().stream().anyMatch(scope -> scope.field(name, false).isPresent());
      if (!composite) {
        throw noTable(name.at(), path.subList(0, path.size() - 1));
      }
      return context.unread(name.at(), "a field of a composite value");
    } else if (context.dialect == SqlDialect.SQLITE && context.text(name.at()).startsWith("\"")) {
      return Literals.string(word.text());
    } else if (chain().stream()
        .anyMatch(
            scope ->
                scope
                    .member(name.at(), path, false)
                    .filter(m -> !m.path().isEmpty())
                    .isPresent())) {
      return context.unread(name.at(), "a whole row as a value");
    }
    return noColumn(
        name, chain().stream().flatMap(scope -> scope.range.visible().stream()).toList());
  }

  private Optional<Scalar> unqualified(Name name, boolean exact, boolean aliases) {
    Optional<Scalar> column = field(name, exact).map(Field::value);
    int known =
        place == Place.WINDOW && context.dialect == SqlDialect.MYSQL
            ? aliased.size()
            : aliases ? usable : 0;
    List<Item> items =
        SqlNames.find(
                context.dialect,
                name.path().get(0),
                aliased.subList(0, known),
                i -> i.alias().orElseThrow(),
                exact)
            .stream()
            .filter(i -> !expanding.contains(i))
            .toList();
    Optional<Item> item = items.stream().findFirst();
    if (item.isEmpty() || (column.isPresent() && !prefersAlias(name, column.get(), item.get()))) {
      return column.map(value -> seen(name.at(), value));
    } else if (items.size() > 1) {
      throw context.unsupported(name.at(), "an alias that several columns have");
    }
    expanding.add(item.get());
    try {
      return Optional.of(new ScalarBinder(context, this).bind(item.get().value()));
    } finally {
      expanding.remove(item.get());
    }
  }

  /** Whether an alias prevails over the column that it shares its name with. */
  private boolean prefersAlias(Name name, Scalar column, Item item) {
    boolean itself =
        item.value() instanceof Name same
            && same.path().get(same.path().size() - 1).folded().equals(name.path().get(0).folded());
    if (itself || context.dialect == SqlDialect.SQLITE || !place.seesGroups()) {
      return false;
    } else if (place != Place.HAVING && context.dialect == SqlDialect.MYSQL) {
      throw context.unsupported(
          name.at(), "a name in " + place.phrase + " that is both a column and an alias");
    }
    return place == Place.HAVING && !groups.isKey(column);
  }

  private Optional<Scalar> qualified(Name name, boolean exact) {
    List<Identifier> path = name.path();
    Identifier word = path.get(path.size() - 1);
    return member(name.at(), path.subList(0, path.size() - 1), exact)
        .map(
            member ->
                context
                    .single(
                        name.at(),
                        "column",
                        word,
                        SqlNames.find(context.dialect, word, member.fields(), Field::name))
                    .map(field -> seen(name.at(), field.value()))
                    .orElseGet(
                        () -> member.open() ? Literals.NULL : noColumn(name, member.fields())));
  }

  /** The table of this level that a qualifier refers to. */
  Optional<Member> member(Extent at, List<Identifier> path, boolean exact) {
    Identifier word = path.get(path.size() - 1);
    List<Member> found =
        range.members().stream()
            .filter(
                m ->
                    m.path().isEmpty()
                        || (SqlNames.matches(
                                context.dialect, m.path().get(m.path().size() - 1), word, exact)
                            && (path.size() == 1
                                || (m.table().isPresent()
                                    && m.table()
                                        .equals(
                                            context.typed(
                                                at, () -> context.schema.relation(path)))))))
            .toList();
    return context.single(at, "table", word, found);
  }

  InputException noTable(Extent at, List<Identifier> path) {
    List<String> known =
        chain().stream()
            .flatMap(scope -> scope.range.members().stream())
            .map(m -> SqlNames.show(m.path()))
            .toList();
    return context.error(
        at,
        "no table is called '"
            + SqlNames.show(path)
            + "' here"
            + Spelling.suggestion(SqlNames.show(path), known));
  }

  private Scalar noColumn(Name name, List<Field> known) {
    Identifier word = name.path().get(name.path().size() - 1);
    if (SYSTEM_COLUMNS.contains(word.folded())) {
      return context.unread(name.at(), "the system column " + word);
    }
    String advice =
        Spelling.suggestion(word.text(), known.stream().map(field -> field.name().text()).toList());
    boolean alone = name.path().size() == 1;
    if (alone
        && aliased.stream()
            .anyMatch(item -> item.alias().orElseThrow().folded().equals(word.folded()))) {
      advice = "; an alias of the select list cannot be used here, so repeat its expression";
    } else if (advice.equalsIgnoreCase("; did you mean '" + word + "'?")) {
      advice += " A name in double quotes keeps its case";
    } else if (alone && context.text(name.at()).startsWith("\"")) {
      advice += advice.isEmpty() ? "; if" : " If";
      advice += " it is a string, write '" + word.text().replace("'", "''") + "' in single quotes";
    }
    throw context.error(name.at(), "unknown column '" + SqlNames.show(name.path()) + "'" + advice);
  }
}
