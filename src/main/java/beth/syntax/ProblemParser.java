package beth.syntax;

import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Problem;
import beth.nrc.Specification;
import beth.nrc.Specification.Assumption;
import beth.nrc.Symbol;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.syntax.Checker.Typed;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the statements of a problem. Each is checked as it is read, and leaves a step that adds it
 * to the problem once all types are known.
 */
final class ProblemParser {
  private static final int MOST_FAULTS = 10;
  private static final Pattern STATEMENT =
      Pattern.compile(
          "(?m)^([ \\t]*+)(?:" + String.join("|", Words.STATEMENTS) + ")[ \\t]++[\\p{L}_`(]");
  private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_']*+");

  /** A statement's first word, unless it declares nothing, and then the names that it declares. */
  private static final Pattern DECLARATION =
      Pattern.compile("(?!(?:assume|key|synthesize|rewrite|invert)\\b)\\S++([^:=(\\n]*+)");

  private record Step(Token keyword, Runnable action) {}

  private final Source source;
  private final Tokens tokens;
  private final TypeParser types;
  private final ExpressionParser expressions;
  private final Scope scope = new Scope();
  private final Checker checker;
  private final Map<String, Token> objects = new HashMap<>();
  private final Map<String, Token> macros = new HashMap<>();

  private final Map<String, Type> variables = new LinkedHashMap<>();
  private final Map<String, Expr> definitions = new LinkedHashMap<>();
  private final List<Assumption> assumptions = new ArrayList<>();
  private final List<Symbol> symbols = new ArrayList<>();
  private final List<Task> tasks = new ArrayList<>();
  private @Nullable Specification latest;
  private int latestSize;
  private int copied;

  ProblemParser(Source source) {
    this.source = source;
    tokens = new Tokens(source, new Span(0, source.text().length()));
    types = new TypeParser(tokens);
    expressions = new ExpressionParser(tokens);
    checker = new Checker(source, scope);
  }

  Problem problem() {
    List<Step> steps = new ArrayList<>();
    Token keyword = tokens.peek();
    try {
      while (tokens.peek().kind() != Token.Kind.END) {
        keyword = tokens.peek();
        try {
          steps.add(new Step(keyword, statement()));
        } catch (InputException e) {
          throw withLaterFaults(keyword, e);
        }
      }
      for (Step step : steps) {
        keyword = step.keyword();
        step.action().run();
      }
      return new Problem(specification(), tasks, symbols);
    } catch (LimitExceeded e) {
      throw tokens.error(keyword, String.valueOf(e.getMessage()));
    }
  }

  /**
   * A fault with those of the statements on later lines. A statement that mentions a name whose own
   * has failed is not reported, since that may be all that is wrong with it.
   */
  private InputException withLaterFaults(Token first, InputException fault) {
    List<Diagnostic> faults = new ArrayList<>();
    Set<String> failed = new HashSet<>();
    Matcher next = STATEMENT.matcher(source.text());
    int start = first.span().from();
    int indent = start - source.text().lastIndexOf('\n', start - 1) - 1;
    for (InputException last = fault; last != null && faults.size() < MOST_FAULTS; ) {
      boolean more = next.find(Math.min(start + 1, source.text().length()));
      while (more && next.group(1).length() > indent) {
        more = next.find();
      }
      String text = source.text().substring(start, more ? next.start() : source.text().length());
      if (WORD.matcher(text).results().noneMatch(word -> failed.contains(word.group()))) {
        faults.add(last.diagnostic());
      }
      Matcher declared = DECLARATION.matcher(text);
      if (declared.lookingAt()) {
        WORD.matcher(declared.group(1)).results().forEach(word -> failed.add(word.group()));
      }
      if (!more || Limits.isPast(last.diagnostic().message())) {
        break;
      }
      checker.recover();
      last = null;
      try {
        start = next.end(1);
        tokens.restart(start);
        while (tokens.peek().kind() != Token.Kind.END) {
          start = tokens.peek().span().from();
          statement();
        }
      } catch (InputException e) {
        last = e;
      }
    }
    return new InputException(faults);
  }

  private Runnable statement() {
    Token keyword = tokens.peek();
    if (!keyword.startsStatement()) {
      String hint = keyword.isName() ? Spelling.suggestion(keyword.text(), Words.STATEMENTS) : "";
      if (keyword.isName() && tokens.peekSecond().is("=")) {
        throw tokens.error(keyword, "a definition starts with 'let'");
      } else if (keyword.isName() && tokens.peekSecond().is(":")) {
        throw tokens.error(keyword, "a declaration starts with 'var'");
      } else if (!hint.isEmpty()) {
        throw tokens.error(keyword, "no statement starts with '" + keyword.text() + "'" + hint);
      } else if (keyword.is(";")) {
        throw tokens.error(keyword, "a statement does not end in ';'");
      }
      throw tokens.expected("a statement (" + String.join(", ", Words.STATEMENTS) + ")");
    }
    tokens.take();
    return switch (keyword.text()) {
      case "type" -> alias();
      case "var" -> variables();
      case "let" -> definition();
      case "def" -> macro();
      case "function" -> function();
      case "assume" -> assumption(keyword, expressions.expression());
      case "key" -> assumption(keyword, key());
      case "synthesize" -> task("from");
      case "rewrite" -> task("using");
      default -> inversion(keyword);
    };
  }

  private Runnable alias() {
    Token name = tokens.name();
    tokens.expect("=");
    types.alias(name, types.type());
    return () -> {};
  }

  private Runnable variables() {
    List<Token> names = tokens.commas(tokens::name);
    tokens.expect(":");
    Shape shape = types.type();
    for (Token name : names) {
      claim(objects, name);
      scope.declare(name.text(), shape);
    }
    return () -> names.forEach(name -> variables.put(name.text(), shape.type()));
  }

  private Runnable definition() {
    Token name = tokens.name();
    claim(objects, name);
    tokens.expect("=");
    Typed value = checker.infer(expressions.expression());
    Scope.Binding binding = scope.declare(name.text(), value.shape());
    return () -> {
      Expr built = value.build();
      binding.settle(built.type());
      definitions.put(name.text(), built);
    };
  }

  /** The name is kept from objects as well, since a counterexample lists both by name. */
  private Runnable function() {
    Token name = callable();
    claim(objects, name);
    tokens.expect("(");
    List<Type> parameters = tokens.peek().is(")") ? List.of() : tokens.commas(this::atomType);
    tokens.expect(")");
    tokens.expect(":");
    Symbol symbol = new Symbol(name.text(), parameters, atomType());
    symbols.add(symbol);
    checker.declare(symbol);
    return () -> {};
  }

  private Type atomType() {
    Token first = tokens.peek();
    Shape shape = types.type();
    if (!(shape.type() instanceof Type.AtomType)) {
      throw source.error(
          tokens.since(first),
          "a function takes and gives Atom, String, Int, Number, Date or Timestamp, but this is "
              + shape);
    }
    return shape.type();
  }

  private Token callable() {
    Token name = tokens.name();
    if (Words.FUNCTIONS.contains(name.text())) {
      throw tokens.error(name, "'" + name.text() + "' is built in, and cannot be defined again");
    }
    claim(macros, name);
    return name;
  }

  private Runnable macro() {
    Token name = callable();
    tokens.expect("(");
    Map<String, Token> parameters = new LinkedHashMap<>();
    if (!tokens.peek().is(")")) {
      tokens.commas(tokens::name).forEach(parameter -> claim(parameters, parameter));
    }
    tokens.expect(")");
    tokens.expect("=");
    checker.define(name.text(), List.copyOf(parameters.keySet()), expressions.expression());
    return () -> {};
  }

  private void claim(Map<String, Token> declared, Token name) {
    Token earlier = declared.putIfAbsent(name.text(), name);
    if (earlier != null) {
      int line = source.lineOf(earlier.span().from());
      throw tokens.error(name, "'" + name.text() + "' is already declared on line " + line);
    }
  }

  private Runnable assumption(Token keyword, Syntax formula) {
    String text = oneLine(tokens.since(keyword));
    Typed checked = checker.formula(formula);
    return () -> assumptions.add(new Assumption(text, checked.build()));
  }

  /** A statement as written, with one space for each run of blanks and comments. */
  private String oneLine(Span span) {
    StringBuilder text = new StringBuilder();
    Lexer lexer = new Lexer(source, span);
    int end = span.from();
    for (Token token = lexer.next(); token.kind() != Token.Kind.END; token = lexer.next()) {
      text.append(token.span().from() > end ? " " : "");
      end = token.span().to();
      text.append(source.text(), token.span().from(), end);
    }
    return text.toString();
  }

  /** {@code key R(f)} says {@code forall a in R, b in R: a.f = b.f implies a = b}. */
  private Syntax key() {
    Token table = tokens.name();
    Span span = table.span();
    if (!tokens.accept("(")) {
      throw tokens.expected("'(', as in key R(id)");
    }
    List<Token> labels = tokens.commas(tokens::label);
    tokens.expect(")");
    Syntax rows = new Syntax.Name(span, table.text());
    Syntax.Name a = new Syntax.Name(span, table.text().equals("a") ? "c" : "a");
    Syntax.Name b = new Syntax.Name(span, "b");
    List<Syntax> agree = new ArrayList<>();
    for (Token label : labels) {
      agree.add(equal(new Syntax.Field(span, a, label), new Syntax.Field(span, b, label)));
    }
    Syntax premise = agree.size() == 1 ? agree.get(0) : new Syntax.Connective(span, "and", agree);
    return new Syntax.Quantified(
        span,
        Expr.Quantifier.FORALL,
        List.of(new Syntax.Generator(a.name(), rows), new Syntax.Generator(b.name(), rows)),
        new Syntax.Connective(span, "implies", List.of(premise, equal(a, b))));
  }

  private static Syntax equal(Syntax left, Syntax right) {
    return new Syntax.Comparison(left.span(), Expr.Relation.EQUAL, left, right);
  }

  private Runnable task(String preposition) {
    String target = object();
    tokens.expect(preposition);
    List<String> inputs = inputs();
    return () -> tasks.add(new Task(specification(), inputs, List.of(target)));
  }

  private Runnable inversion(Token keyword) {
    List<String> inputs = inputs();
    return () -> {
      List<String> lost = recovered(specification(), inputs);
      if (lost.isEmpty()) {
        throw tokens.error(keyword, "nothing to recover: these read no var that is not given");
      }
      tasks.add(new Task(specification(), inputs, lost));
    };
  }

  /** What {@code invert} recovers: the variables that the inputs read, in order of declaration. */
  static List<String> recovered(Specification specification, List<String> inputs) {
    Set<String> read = specification.reachedFrom(inputs);
    inputs.forEach(read::remove);
    List<String> lost = new ArrayList<>(specification.variables().keySet());
    lost.retainAll(read);
    return lost;
  }

  private List<String> inputs() {
    if (tokens.accept("(")) {
      tokens.expect(")");
      return List.of();
    }
    return List.copyOf(new LinkedHashSet<>(tokens.commas(this::object)));
  }

  private String object() {
    Token name = tokens.name();
    checker.infer(new Syntax.Name(name.span(), name.text()));
    return name.text();
  }

  /** The statements so far. Tasks with nothing between them share one copy. */
  private Specification specification() {
    int size = variables.size() + definitions.size() + assumptions.size();
    if (latest == null || size != latestSize) {
      copied += size;
      if (copied > Limits.NODES) {
        throw new LimitExceeded(Limits.past("statements seen by tasks", Limits.NODES, "in all"));
      }
      Set<String> hidden = new HashSet<>(Words.BUILT_IN);
      hidden.removeIf(word -> !(word.equals(Words.NULL) ? objects : macros).containsKey(word));
      latest = new Specification(variables, definitions, assumptions, hidden);
      latestSize = size;
    }
    return latest;
  }
}
