package beth.undo;

import beth.sql.SqlDialect;
import beth.sql.read.Fragment;
import beth.sql.read.SqlToken;
import beth.sql.read.SqlTokens;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** SQL text in which tables and columns stand as their numbers, so that it outlives renamings. */
record Template(String text) {
  static final Template NONE = new Template("");

  private static final Pattern HOLE = Pattern.compile("\0(\\d+)\0");

  /** The words after which a name is a type, a method or a keyword. */
  private static final Set<String> LEADS =
      Set.of("::", "as", "using", "nulls", "collate", "at", "time", "with", "without");

  static String hole(int id) {
    return "\0" + id + "\0";
  }

  /** A text whose names are the columns of a table. */
  static Template of(Fragment text, TableDef table) {
    StringBuilder out = new StringBuilder();
    int copied = 0;
    for (SqlTokens tokens = SqlTokens.of(text, SqlDialect.POSTGRES); !tokens.atEnd(); ) {
      boolean led = tokens.mark() > 0 && LEADS.contains(tokens.peek(-1).keyword());
      int from = tokens.peek().from();
      if (!led && tokens.peek().isName() && tokens.peek(1).is(".") && !tokens.peek(3).is("(")) {
        tokens.reset(tokens.mark() + 2);
      }
      SqlToken token = tokens.next();
      boolean other =
          led
              || !token.isName()
              || tokens.at("(")
              || tokens.peek().kind() == SqlToken.Kind.STRING
              || (tokens.at("from") && tokens.peek(-3).is("extract"));
      Optional<ColumnDef> column = other ? Optional.empty() : table.find(PgNames.of(token.name()));
      if (column.isPresent()) {
        out.append(text.text(), copied, from).append(hole(column.get().id()));
        copied = token.to();
      }
    }
    return new Template(out + text.text().substring(copied));
  }

  boolean isEmpty() {
    return text.isEmpty();
  }

  List<Integer> ids() {
    return HOLE.matcher(text).results().map(hole -> Integer.valueOf(hole.group(1))).toList();
  }

  /** Whether this is one column and nothing else. */
  boolean isColumn() {
    return HOLE.matcher(text).matches();
  }

  /** With the names that some tables and their columns have. */
  String sql(TableDef... tables) {
    Map<Integer, String> names = new HashMap<>();
    for (TableDef table : tables) {
      names.put(table.id(), table.name());
      table.columns().forEach(column -> names.put(column.id(), column.name()));
    }
    return HOLE.matcher(text)
        .replaceAll(
            hole ->
                Matcher.quoteReplacement(names.getOrDefault(Integer.valueOf(hole.group(1)), "?")));
  }
}
