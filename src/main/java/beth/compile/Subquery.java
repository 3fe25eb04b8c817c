package beth.compile;

import beth.data.Rows;
import beth.logic.Row;
import beth.logic.Term;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A union of matches that reads some variables of an outer frame, its key. It is computed once for
 * all keys and joined back, so that no engine has to run it for each outer row.
 *
 * <p>If the matches are anchored they find their own keys. Otherwise they start from the distinct
 * keys of the outer frame. Among those, keys that hold lists are replaced by short identities, or
 * every member of a list would carry a copy of the whole list through the grouping.
 */
final class Subquery {
  private final Statement statement;
  private final Frame outer;
  private final List<Term> key;
  private final List<Match> matches;
  private final List<String> keyColumns = new ArrayList<>();
  private @Nullable String keyTable;
  private @Nullable Term identity;

  Subquery(Statement statement, Frame outer, Collection<Term> key, List<Match> matches) {
    this.statement = statement;
    this.outer = outer;
    this.key = List.copyOf(key);
    List<Match> anchored =
        matches.stream()
            .map(match -> match.anchored(key, statement.variables()))
            .flatMap(Optional::stream)
            .toList();
    this.matches = anchored.size() == matches.size() ? anchored : matches;
    if (anchored.size() < matches.size()) {
      collectKeys();
    }
  }

  private void collectKeys() {
    Select keys = outer.selectCore().distinct();
    key.forEach(term -> keyColumns.add(keys.append(outer.value(term), Frame.hint(term))));
    keyTable = statement.define("keys", keys);
    if (key.stream().anyMatch(term -> Encoding.holds(term.type(), Rows::isMany))) {
      Select numbered = Select.from(keyTable);
      keyColumns.forEach(column -> numbered.appendAs(column, column));
      boolean times = key.stream().anyMatch(term -> Encoding.holds(term.type(), Type::isTime));
      numbered.appendAs(statement.dialect().identity(keyColumns, times), "identity_");
      keyTable = statement.define("keys", statement.dialect().computedOnce(), List.of(numbered));
      identity = new Row("identity", Type.AtomType.ATOM).leaves().get(0);
    }
  }

  /** The variables that tell apart the rows for different keys. */
  List<Term> link() {
    return identity == null ? key : List.of(identity);
  }

  /** Whether every match takes a part of the key from this variable of its own. */
  boolean isKey(Term variable) {
    return matches.stream()
        .allMatch(
            match -> match.generators().size() == 1 && match.aliases().containsValue(variable));
  }

  /** The frames of one match, which bind the link and the given variables. */
  List<Frame> frames(Joins joins, int match, Collection<Term> read) {
    Set<Term> all = new LinkedHashSet<>(link());
    all.addAll(read);
    Frame keys = null;
    if (keyTable != null) {
      String alias = statement.fresh("k");
      List<String> columns = keyColumns.stream().map(column -> alias + "." + column).toList();
      keys = Frame.of(statement, keyTable + " AS " + alias, key, columns);
      keys.bind(identity == null ? List.of() : link(), List.of(alias + ".identity_"));
    }
    return joins.plan(matches.get(match), keys, all);
  }

  /** A select over one of the frames that starts with the link, whose names it adds to a list. */
  Select select(Frame frame, List<String> names) {
    Select select = frame.select();
    link().forEach(term -> names.add(select.append(frame.value(term), Frame.hint(term))));
    return select;
  }

  /** Joins the outer frame to a table whose first columns are the link. */
  void joinBack(String kind, String table, List<String> columns) {
    List<String> names = identity == null ? columns : keyColumns;
    String first = identity == null ? table : statement.fresh("k");
    List<String> on = new ArrayList<>();
    for (int i = 0; i < key.size(); i++) {
      boolean nulls = key.get(i).type() instanceof Type.OptionalType;
      on.add(
          statement
              .encoding()
              .equation(true, outer.value(key.get(i)), first + "." + names.get(i), nulls));
    }
    if (identity != null) {
      outer.lookUp("LEFT", keyTable + " AS " + first, on);
      on = List.of(first + ".identity_ = " + table + "." + columns.get(0));
    }
    outer.lookUp(kind, table, on);
  }
}
