package beth.sql.read;

import beth.sql.Identifier;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.read.SqlExpression.Invocation;
import beth.sql.read.SqlExpression.Modifiers;
import beth.sql.read.SqlExpression.Numeral;
import beth.sql.read.SqlExpression.Opaque;
import beth.sql.read.SqlExpression.Ordering;
import beth.sql.read.SqlExpression.Over;
import beth.sql.read.SqlExpression.Text;
import beth.sql.read.SqlGrammar.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Parses calls, with the keywords that may stand among and after their arguments. */
record InvocationParser(OperatorParser expressions, SqlTokens tokens, SqlDialect dialect) {
  /** The functions whose arguments are not all expressions. */
  private static final Pattern IRREGULAR =
      Pattern.compile(
          "xml(agg|element|exists|forest|parse|pi|root|serialize)|dateadd|get_format|normalize|try_cast|array|match|columns"
              + "|(list|array)_(transform|apply|filter|reduce)");

  /** What may follow an argument in the syntax of some function. */
  private static final Set<String> KEYWORDS =
      SqlGrammar.words(
          "=> : absent as for from ignore limit null on passing respect returning separator similar to using value with");

  /** The rest of a call, from the parenthesis after its name. */
  SqlExpression invocation(SqlToken first, List<Identifier> path) {
    String name = path.size() == 1 ? first.keyword() : "";
    int end = tokens.mark() + tokens.after(0);
    tokens.expect("(");
    boolean distinct = !tokens.accept("all") && tokens.accept("distinct");
    List<SqlExpression> arguments = new ArrayList<>();
    boolean regular = !IRREGULAR.matcher(name).matches() && !tokens.at("variadic");
    List<Identifier> called = path;
    List<Ordering> order = List.of();
    if (regular) {
      called = name.equals("trim") ? List.of(Identifier.of(trim(arguments))) : path;
      if (!name.equals("trim")
          && !tokens.at(")")
          && !(tokens.peek(1).is(")") && tokens.accept("*"))) {
        arguments(name, arguments);
      }
      order = expressions.order();
      // These forms have names of their own, so that neither is taken for the usual function.
      if (dialect == SqlDialect.MYSQL
          && name.equals("group_concat")
          && tokens.accept("separator")) {
        arguments.add(expressions.expression());
        called = List.of(Identifier.of("group_concat_with"));
      } else if (dialect == SqlDialect.MYSQL
          && name.equals("count")
          && distinct
          && arguments.size() > 1) {
        called = List.of(Identifier.of("count_rows"));
      }
      regular = !KEYWORDS.contains(tokens.peek().keyword());
    }
    if (regular) {
      tokens.expect(")");
    }
    tokens.reset(end);
    boolean within = tokens.accept("within", "group", "(");
    if (within) {
      order = expressions.order();
      tokens.expect(")");
    }
    Optional<SqlExpression> filter = Optional.empty();
    if (tokens.accept("filter", "(")) {
      tokens.accept("where");
      filter = Optional.of(expressions.expression());
      tokens.expect(")");
    }
    if (tokens.accept("against")) {
      tokens.skipGroup();
    }
    regular &= tokens.accept("respect", "nulls") || !tokens.accept("ignore", "nulls");
    boolean windowed =
        (tokens.peek(1).is("(") || SqlGrammar.isName(tokens.peek(1))) && tokens.accept("over");
    Optional<Over> over = windowed ? Optional.of(expressions.window()) : Optional.empty();
    Extent at = Extent.since(first, tokens);
    return regular
        ? new Invocation(
            at, called, arguments, new Modifiers(distinct, order, within, filter), over)
        : new Opaque(at, "this form of " + SqlNames.show(path));
  }

  private void arguments(String name, List<SqlExpression> arguments) {
    if (name.equals("extract") && tokens.peek(1).is("from")) {
      SqlToken unit = tokens.next();
      tokens.next();
      arguments.add(new Text(Extent.of(unit), unit.text()));
      arguments.add(expressions.expression());
      return;
    } else if (name.matches("timestamp(add|diff)")
        && tokens.peek().kind() == SqlToken.Kind.WORD
        && tokens.peek(1).is(",")) {
      SqlToken unit = tokens.next();
      tokens.next();
      Routine word =
          new Routine(
              unit.keyword(),
              Routine.Notation.BARE,
              Routine.Nulls.NEVER,
              Routine.Volatility.IMMUTABLE,
              false);
      arguments.add(
          new SqlExpression.Constant(
              Extent.of(unit), new Scalar.Call(word, List.of(), SqlType.UNKNOWN)));
    } else if (name.equals("position")) {
      arguments.add(expressions.expression(Level.OTHER));
      tokens.expect("in");
      arguments.add(expressions.expression());
      return;
    }
    arguments.addAll(tokens.list(expressions::expression));
    if (name.matches("substr(ing)?|overlay") && arguments.size() == 1) {
      if (name.equals("overlay") && tokens.accept("placing")) {
        arguments.add(expressions.expression());
      }
      if (tokens.accept("from")) {
        arguments.add(expressions.expression());
      } else if (tokens.at("for")) {
        arguments.add(new Numeral(Extent.of(tokens.peek()), "1"));
      }
      if (tokens.accept("for")) {
        arguments.add(expressions.expression());
      }
    }
  }

  /** Reads the arguments of {@code trim}, and gives the function that its side makes of it. */
  private String trim(List<SqlExpression> arguments) {
    String name =
        tokens.accept("both")
            ? "trim"
            : tokens.accept("leading") ? "ltrim" : tokens.accept("trailing") ? "rtrim" : "trim";
    List<SqlExpression> before =
        tokens.at("from") ? List.of() : tokens.list(expressions::expression);
    // MySQL removes a whole string, which no call with commas can say.
    if ((before.isEmpty() || dialect != SqlDialect.MYSQL) && tokens.accept("from")) {
      arguments.addAll(tokens.list(expressions::expression));
    }
    arguments.addAll(before);
    return name;
  }
}
