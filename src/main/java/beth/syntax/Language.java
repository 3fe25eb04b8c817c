package beth.syntax;

import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Problem;
import beth.nrc.Symbol;
import beth.nrc.Type;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the problem language. Each method throws {@link InputException} at a fault, and for a
 * problem also gives those of later statements. Text that nests near the stated limit needs a
 * thread with a stack of 16 MB.
 */
public final class Language {
  private Language() {}

  /** Parses and checks a problem file, which may hold no task. */
  public static Problem problem(Source source) {
    return guarded(source, () -> new ProblemParser(source).problem());
  }

  /** Parses and checks an expression over the given names, of the expected type if there is one. */
  public static Expr expression(Source source, Map<String, Type> scope, @Nullable Type expected) {
    return expression(source, 0, source.text().length(), scope, expected);
  }

  /** The same for an expression that may call the given functions. */
  public static Expr expression(
      Source source, Map<String, Type> scope, Collection<Symbol> symbols, @Nullable Type expected) {
    return expression(source, 0, source.text().length(), scope, symbols, expected);
  }

  /** The same for the text between two offsets. Diagnostics give places in the whole source. */
  public static Expr expression(
      Source source, int from, int to, Map<String, Type> scope, @Nullable Type expected) {
    return expression(source, from, to, scope, List.of(), expected);
  }

  /** The same for an expression between two offsets that may call the given functions. */
  public static Expr expression(
      Source source,
      int from,
      int to,
      Map<String, Type> scope,
      Collection<Symbol> symbols,
      @Nullable Type expected) {
    return guarded(
        source,
        () -> {
          Tokens tokens = new Tokens(source, new Span(from, to));
          Syntax syntax = new ExpressionParser(tokens).expression();
          if (tokens.peek().kind() != Token.Kind.END) {
            throw tokens.expected("the end of the expression");
          }
          Scope names = new Scope();
          scope.forEach((name, type) -> names.declare(name, Shape.of(type)));

          Checker checker = new Checker(source, names);
          symbols.forEach(checker::declare);
          return (expected == null
                  ? checker.infer(syntax)
                  : checker.check(syntax, expected, "expected"))
              .build();
        });
  }

  private static <T> T guarded(Source source, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (LimitExceeded e) {
      throw new InputException(source.name(), String.valueOf(e.getMessage()));
    } catch (StackOverflowError e) {
      throw new InputException(source.name(), "its nesting is too deep for this thread's stack");
    }
  }
}
