package beth.syntax;

import beth.nrc.Expr.Operator;
import beth.nrc.Expr.Quantifier;
import beth.nrc.Expr.Relation;
import beth.nrc.Expr.SetOperator;
import beth.nrc.Value;
import beth.syntax.Operators.Level;
import beth.syntax.Token.Kind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Parses expressions by precedence climbing. */
final class ExpressionParser {
  private final Tokens tokens;

  /** The first dot with a blank after it since the last quantifier began. */
  private @Nullable Token looseDot;

  ExpressionParser(Tokens tokens) {
    this.tokens = tokens;
  }

  Syntax expression() {
    return expression(Level.IFF);
  }

  private Syntax expression(Level loosest) {
    tokens.enter();
    Token first = tokens.peek();
    Syntax left;
    if (tokens.accept("not")) {
      if (Level.NOT.looserThan(loosest)) {
        throw tokens.error(first, "'not' binds loosely, so it needs parentheses here");
      }
      Syntax operand = expression(Level.NOT);
      left = new Syntax.Connective(tokens.since(first), "not", List.of(operand));
    } else if (tokens.accept("-")) {
      Syntax operand = expression(Level.SIGN);
      Syntax zero = new Syntax.Literal(first.span(), Value.Int.of(0));
      left = new Syntax.Arithmetic(tokens.since(first), Operator.MINUS, zero, operand);
    } else {
      left = projection();
    }
    for (Level level = infix(); level != null && !level.looserThan(loosest); level = infix()) {
      left = operation(first, left, level);
    }
    tokens.leave();
    return left;
  }

  /** The level of the operator that comes next, if one does. */
  private @Nullable Level infix() {
    Token token = tokens.peek();
    if (!token.is(token.text())) {
      return token.isNegative() ? Level.SUM : null;
    } else if (token.is("=") && tokens.peekSecond().is(">")) {
      throw tokens.error(token, "write 'implies' for '=>'");
    } else if (token.is("<=") && tokens.peekSecond().is(">")) {
      throw tokens.error(token, "write 'iff' for '<=>'");
    }
    return switch (token.text()) {
      case "iff" -> Level.IFF;
      case "implies" -> Level.IMPLIES;
      case "or" -> Level.OR;
      case "and" -> Level.AND;
      case "=", "!=", "in", "not in", "subset", "<", "<=", ">", ">=" -> Level.COMPARISON;
      case "not" -> tokens.peekSecond().is("in") ? Level.COMPARISON : null;
      case "??" -> Level.FALLBACK;
      case "union", "minus", "+", "-" -> Level.SUM;
      case "intersect", "*" -> Level.PRODUCT;
      default -> null;
    };
  }

  private Syntax operation(Token first, Syntax left, Level level) {
    Token operator = tokens.peek().isNegative() ? tokens.takeSign() : tokens.take();
    if (level == Level.COMPARISON) {
      return comparison(first, left, operator);
    } else if (operator.is("-") && tokens.peek().is(">")) {
      throw tokens.error(operator, "write 'implies' for '->'");
    }
    Syntax right =
        expression(level == Level.IMPLIES || level == Level.FALLBACK ? level : level.tighter());
    if (level == Level.FALLBACK) {
      return new Syntax.Coalesce(tokens.since(first), left, right);
    }
    for (Operator which : Operator.values()) {
      if (operator.is(Operators.spelling(which))) {
        return new Syntax.Arithmetic(tokens.since(first), which, left, right);
      }
    }
    if (level == Level.SUM || level == Level.PRODUCT) {
      SetOperator which = SetOperator.valueOf(operator.text().toUpperCase(Locale.ROOT));
      return new Syntax.SetOperation(tokens.since(first), which, left, right);
    }
    List<Syntax> operands = new ArrayList<>(List.of(left, right));
    while ((level == Level.AND || level == Level.OR) && tokens.accept(operator.text())) {
      operands.add(expression(level.tighter()));
    }
    return new Syntax.Connective(tokens.since(first), operator.text(), operands);
  }

  private Syntax comparison(Token first, Syntax left, Token operator) {
    Relation relation = Relation.NOT_IN;
    for (Relation candidate : Relation.values()) {
      relation = operator.is(Operators.spelling(candidate)) ? candidate : relation;
    }
    if (operator.is("not")) {
      tokens.expect("in");
    } else if (operator.is("=") && tokens.peek().is("=")) {
      throw tokens.error(operator, "equality is written with one '='");
    } else if (operator.is("<") && tokens.peek().is(">")) {
      throw tokens.error(operator, "write '!=' for '<>'");
    }
    Syntax right = expression(Level.FALLBACK);
    if (infix() == Level.COMPARISON) {
      throw tokens.error(tokens.peek(), "comparisons do not chain; use 'and' or parentheses");
    }
    return new Syntax.Comparison(tokens.since(first), relation, left, right);
  }

  private Syntax projection() {
    Token first = tokens.peek();
    Syntax result = primary();
    while (tokens.peek().is(".")) {
      Token dot = tokens.take();
      if (looseDot == null && dot.span().to() < tokens.peek().span().from()) {
        looseDot = dot;
      }
      if (result instanceof Syntax.Literal literal && literal.value().atomType().isNumeric()) {
        throw tokens.error(first, "a number has at most one point, with digits right after it");
      }
      Token label = tokens.label();
      result = new Syntax.Field(tokens.since(first), result, label);
    }
    return result;
  }

  private Syntax primary() {
    Token first = tokens.peek();
    if (first.kind() == Kind.NUMBER || first.kind() == Kind.STRING) {
      return new Syntax.Literal(first.span(), literal(tokens.take()));
    } else if (first.isName() && !atStatement()) {
      return nameOrCall(tokens.take());
    } else if (tokens.accept(Words.MARK)) {
      return builtIn(first);
    } else if (tokens.accept("(")) {
      return parenthesised(
          tokens,
          first,
          this::expression,
          (fields, omissible) -> new Syntax.RecordOf(tokens.since(first), fields, omissible));
    } else if (tokens.accept("[")) {
      return brackets(first);
    } else if (tokens.accept("{")) {
      return braces(first);
    } else if (tokens.accept("{}")) {
      return new Syntax.SetOf(first.span(), List.of());
    } else if (tokens.accept("true") || tokens.accept("false")) {
      return new Syntax.Truth(first.span(), first.is("true"));
    } else if (tokens.accept("forall") || tokens.accept("exists")) {
      List<Syntax.Generator> ranges = ranges();
      Syntax body = expression();
      Quantifier quantifier = first.is("forall") ? Quantifier.FORALL : Quantifier.EXISTS;
      return new Syntax.Quantified(tokens.since(first), quantifier, ranges, body);
    } else if (tokens.accept("if")) {
      Syntax condition = expressionBefore("then");
      Syntax yes = expressionBefore("else");
      Syntax no = expression();
      return new Syntax.If(tokens.since(first), condition, yes, no);
    } else if (tokens.accept("let")) {
      String name = tokens.name().text();
      tokens.expect("=");
      Syntax value = expressionBefore(";");
      Syntax body = expression();
      return new Syntax.Let(tokens.since(first), name, value, body);
    }
    throw tokens.expected("an expression");
  }

  /** The ranges of a quantifier, and the colon. A dot in its place has been read as a field. */
  private List<Syntax.Generator> ranges() {
    looseDot = null;
    try {
      List<Syntax.Generator> ranges = tokens.commas(() -> generator("in"));
      tokens.expect(":");
      looseDot = null;
      return ranges;
    } catch (InputException e) {
      Token dot = looseDot;
      throw dot == null ? e : tokens.error(dot, "write ':' for '.' after a quantifier's range");
    }
  }

  /** Words such as {@code key} are names, unless what follows shows a statement to start here. */
  private boolean atStatement() {
    Token second = tokens.peekSecond();
    return tokens.peek().startsStatement() && second.isName() && !second.startsStatement();
  }

  private Syntax expressionBefore(String delimiter) {
    Syntax result = expression();
    tokens.expect(delimiter);
    return result;
  }

  private Value literal(Token token) {
    if (token.kind() == Kind.STRING) {
      return new Value.Text(token.text());
    } else if (token.text().length() > Limits.DIGITS) {
      throw tokens.error(token, Limits.past("numeric literals", Limits.DIGITS, "digits"));
    }
    return Value.number(new BigDecimal(token.text()));
  }

  private Syntax builtIn(Token mark) {
    if (tokens.accept(Words.NULL)) {
      return new Syntax.Null(tokens.since(mark));
    } else if (Words.CONVERSIONS.stream().noneMatch(tokens.peek()::is)) {
      throw tokens.error(mark, "'@' stands only before " + String.join(", ", Words.BUILT_IN));
    }
    String word = tokens.take().text();
    Token opening = tokens.peek();
    tokens.expect("(");
    Syntax argument = expression();
    tokens.close(opening, ")");
    return new Syntax.Conversion(tokens.since(mark), word, argument);
  }

  private Syntax nameOrCall(Token name) {
    Token opening = tokens.peek();
    if (!tokens.accept("(")) {
      return new Syntax.Name(name.span(), name.text());
    }
    List<Syntax> arguments = tokens.peek().is(")") ? List.of() : tokens.commas(this::expression);
    tokens.close(opening, ")");
    return new Syntax.Call(tokens.since(name), name, arguments);
  }

  private Syntax braces(Token opening) {
    if (atLabel(tokens) || (tokens.peek().kind() == Kind.STRING && tokens.peekSecond().is(":"))) {
      throw tokens.error(opening, Slips.RECORD);
    }
    List<Syntax> members = tokens.peek().is("}") ? List.of() : tokens.commas(this::expression);
    if (members.size() == 1 && tokens.accept("|")) {
      List<Syntax.Qualifier> qualifiers = tokens.commas(this::qualifier);
      tokens.close(opening, "}");
      return new Syntax.Comprehension(tokens.since(opening), members.get(0), qualifiers);
    } else if (tokens.peek().is("|")) {
      throw tokens.error(tokens.peek(), "a comprehension has one head; put a tuple in parentheses");
    } else if (tokens.peek().is(":")) {
      throw tokens.error(tokens.peek(), "write '|' for ':'" + Slips.COMPREHENSION);
    }
    tokens.close(opening, "}");
    return new Syntax.SetOf(tokens.since(opening), members);
  }

  private Syntax brackets(Token opening) {
    List<Syntax> items = tokens.peek().is("]") ? List.of() : tokens.commas(this::expression);
    if (items.size() != 1 || !tokens.accept("|")) {
      tokens.close(opening, "]");
      return new Syntax.ListOf(tokens.since(opening), items);
    }
    Syntax.Generator generator = generator("<-");
    if (tokens.peek().is(",")) {
      throw tokens.error(
          tokens.peek(),
          "a list comprehension keeps every position, so it has one generator and no condition;"
              + " make a set from entries(...) instead");
    }
    tokens.close(opening, "]");
    return new Syntax.ListMap(tokens.since(opening), items.get(0), generator);
  }

  private Syntax.Qualifier qualifier() {
    if (tokens.peekSecond().is("<-")) {
      return generator("<-");
    }
    Syntax condition = expression();
    if (tokens.peek().is("<-")) {
      throw tokens.error(
          tokens.peek(), "only a name can stand before '<-'; for 'less' write '< -'");
    }
    return new Syntax.Filter(condition);
  }

  private Syntax.Generator generator(String arrow) {
    String name = tokens.name().text();
    tokens.expect(arrow);
    return new Syntax.Generator(name, expression());
  }

  /** After an opening parenthesis: a record, a tuple or one item. Types share this grammar. */
  static <T> T parenthesised(
      Tokens tokens,
      Token opening,
      Supplier<T> item,
      BiFunction<Map<String, T>, Set<String>, T> record) {
    Set<String> omissible = new HashSet<>();
    Map<String, T> fields = new LinkedHashMap<>();
    boolean labelled = atLabel(tokens);
    if (!tokens.peek().is(")")) {
      do {
        String label = Integer.toString(fields.size() + 1);
        if (labelled != atLabel(tokens)) {
          throw tokens.expected(labelled ? "a field and ':'" : "an item without a field name");
        } else if (labelled) {
          label = tokens.peek().text();
          if (fields.containsKey(label)) {
            throw tokens.error(tokens.peek(), "the field '" + label + "' is given twice");
          }
          tokens.take();
          if (tokens.take().is("?:")) {
            omissible.add(label);
          }
        }
        fields.put(label, item.get());
      } while (tokens.accept(","));
    }
    tokens.close(opening, ")");
    boolean single = !labelled && fields.size() == 1;
    return single ? fields.values().iterator().next() : record.apply(fields, omissible);
  }

  private static boolean atLabel(Tokens tokens) {
    return tokens.peek().isLabel() && (tokens.peekSecond().is(":") || tokens.peekSecond().is("?:"));
  }
}
