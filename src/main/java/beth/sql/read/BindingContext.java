package beth.sql.read;

import beth.sql.Identifier;
import beth.sql.Scalar;
import beth.sql.Scalar.Unread;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.read.Schema.Behaviour;
import beth.sql.read.Schema.DeclaredFunction;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What the binding of one statement shares: its text, its schema, and a bound on its size. */
final class BindingContext {
  /** A copy of each WITH query for each use, or of an operand for each test, can be exponential. */
  private static final long MOST_WORK = 1_000_000;

  private static final Pattern CALCITE_COLUMN = Pattern.compile("(?<!(?i:as) )\\bEXPR\\$\\d");

  final Schema schema;
  final SqlDialect dialect;
  final Conversions conversions;
  final CallTyping calls;
  final ComparisonTyping comparisons;
  private final Fragment fragment;
  private final boolean calciteNames;
  private long work;

  BindingContext(Fragment fragment, Schema schema) {
    this.fragment = fragment;
    this.schema = schema;
    this.dialect = schema.dialect();
    this.calciteNames =
        dialect == SqlDialect.PORTABLE && CALCITE_COLUMN.matcher(fragment.text()).find();
    this.conversions = new Conversions(dialect);
    this.calls = new CallTyping(conversions);
    this.comparisons = new ComparisonTyping(conversions);
  }

  long work() {
    return work;
  }

  void charge(Extent at, long amount) {
    work += amount;
    if (work > MOST_WORK) {
      throw unsupported(at, "a query beyond the limit on size, once it is written out,");
    }
  }

  String text(Extent at) {
    return fragment.text().substring(at.from(), at.to());
  }

  /** Whether two texts differ only in spacing and the case of keywords, and have no {@code ?}. */
  boolean spelledAlike(Extent first, Extent second) {
    return !text(first).contains("?") && words(first).equals(words(second));
  }

  private List<String> words(Extent at) {
    SqlTokens tokens = SqlTokens.of(fragment.slice(at.from(), at.to()), dialect);
    List<String> words = new ArrayList<>();
    while (!tokens.atEnd()) {
      SqlToken token = tokens.next();
      boolean folds =
          !token.keyword().isEmpty() && (dialect.meansPostgres() || !SqlGrammar.isName(token));
      words.add(folds ? token.keyword() : text(Extent.of(token)));
    }
    return words;
  }

  /** What Calcite calls a column without a name, if the statement uses such names. */
  Optional<Identifier> calciteName(int position) {
    return calciteNames ? Optional.of(Identifier.of("EXPR$" + position)) : Optional.empty();
  }

  InputException error(Extent at, String message) {
    return fragment.error(at.from(), at.to(), message);
  }

  UnsupportedSql unsupported(Extent at, String construct) {
    return fragment.unsupported(at.from(), at.to(), construct);
  }

  Unread unread(Extent at, String construct) {
    return new Unread(unsupported(at, construct).diagnostic().orElseThrow(), SqlType.UNKNOWN);
  }

  /** Gives a place to whatever a step of typing, or a look-up in the schema, finds wrong. */
  <T> T typed(Extent at, Supplier<T> step) {
    try {
      return step.get();
    } catch (TypingFailure e) {
      Diagnostic reason = fragment.diagnostic(at.from(), at.to(), String.valueOf(e.getMessage()));
      throw e.invalid ? new InputException(reason) : new UnsupportedSql(reason);
    } catch (UnsupportedSql e) {
      throw e.diagnostic().isPresent()
          ? e
          : new UnsupportedSql(
              fragment.diagnostic(at.from(), at.to(), String.valueOf(e.getMessage())));
    }
  }

  /** A step that builds on operands. It is unread if one of them is, or if it is not understood. */
  Scalar built(Extent at, List<Scalar> operands, Supplier<Scalar> step) {
    for (Scalar operand : operands) {
      if (operand instanceof Unread unread) {
        return new Unread(unread.reason(), SqlType.UNKNOWN);
      }
    }
    try {
      return typed(at, step);
    } catch (UnsupportedSql e) {
      return new Unread(e.diagnostic().orElseThrow(), SqlType.UNKNOWN);
    }
  }

  /** A value that decides which rows there are, and so may not be unread. */
  Scalar understood(Scalar value) {
    if (value instanceof Unread unread) {
      throw new UnsupportedSql(unread.reason());
    }
    return value;
  }

  /** The one candidate that a name refers to, if there is any. */
  <T> Optional<T> single(Extent at, String noun, Identifier name, List<T> found) {
    if (found.size() > 1) {
      throw error(at, "the " + noun + " name '" + name + "' is ambiguous");
    }
    return found.stream().findFirst();
  }

  /** What a function does with rows: as the user declared it, or else as it is built in. */
  Behaviour behaviour(List<Identifier> path) {
    // An extension may have been put into any schema.
    String name = SqlNames.spell(dialect, path.subList(path.size() - 1, path.size()));
    String category = Builtins.category(dialect, calls.canonical(name));
    Behaviour builtIn =
        switch (category.replace("!", "")) {
          case "aggregate" -> Behaviour.AGGREGATE;
          case "window" -> Behaviour.WINDOW;
          case "rows" -> Behaviour.SET_RETURNING;
          case "volatile" -> Behaviour.VOLATILE;
          default -> Behaviour.IMMUTABLE;
        };
    return schema.functions(path).stream()
        .map(DeclaredFunction::behaviour)
        .max(java.util.Comparator.naturalOrder())
        .orElse(builtIn);
  }

  /**
   * Whether text that is not understood holds a call, other than over a window, that passes a test.
   *
   * @param test takes what the function does, and the names between its parentheses
   */
  boolean holdsCall(Extent at, BiPredicate<Behaviour, List<Identifier>> test) {
    SqlTokens tokens = SqlTokens.of(fragment.slice(at.from(), at.to()), dialect);
    while (!tokens.atEnd()) {
      if (!tokens.peek().isName()) {
        tokens.next();
        continue;
      }
      List<Identifier> path = tokens.path();
      if (tokens.at("(") && !tokens.peek(tokens.after(0)).is("over")) {
        boolean modifier = tokens.peek(-1).is("filter") || tokens.peek(-1).is("group");
        List<Identifier> names =
            IntStream.range(0, tokens.after(0))
                .mapToObj(tokens::peek)
                .filter(SqlToken::isName)
                .map(SqlToken::name)
                .toList();
        if (test.test(modifier ? Behaviour.AGGREGATE : behaviour(path), names)) {
          return true;
        }
      }
    }
    return false;
  }
}
