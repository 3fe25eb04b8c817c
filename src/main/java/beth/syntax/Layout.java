package beth.syntax;

import static beth.syntax.Document.BREAK;
import static beth.syntax.Document.block;
import static beth.syntax.Document.group;
import static beth.syntax.Document.sequence;
import static beth.syntax.Document.text;

import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import beth.nrc.Value;
import beth.nrc.Values;
import beth.syntax.Operators.Level;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** Lays out expressions, types and values as documents. */
final class Layout {
  /** Items up to this wide share lines when their list is broken. */
  private static final int SHORT = 32;

  private final Set<String> hidden;

  /** For text that is read where these built-in words mean something else. */
  Layout(Set<String> hidden) {
    this.hidden = hidden;
  }

  static Document type(Type type) {
    if (type instanceof RecordType record) {
      return record.fields().isEmpty()
          ? text("Unit")
          : fields(record, label -> type(record.present(label)));
    } else if (type instanceof Type.AtomType atom) {
      return text(atom.name().charAt(0) + atom.name().substring(1).toLowerCase(Locale.ROOT));
    } else if (type instanceof Type.OptionalType) {
      return enclosed("", type(type.element()), type.equals(Type.json()) ? "" : "?");
    } else if (type instanceof Type.ListType list) {
      return enclosed("[", type(list.item()), "]");
    } else if (type instanceof Type.MapType map) {
      return enclosed("{String => ", type(map.item()), "}");
    }
    return type.isBool() ? text("Bool") : enclosed("{", type(type.element()), "}");
  }

  static Document value(Value value, Type type) {
    if (type.isTime()) {
      return text(Words.string(Values.iso(value, type)));
    } else if (value instanceof Value.Text string) {
      return text(type == Type.AtomType.JSON ? string.text() : Words.string(string.text()));
    } else if (value instanceof Value.Int || value instanceof Value.Decimal) {
      return text(value.decimal().toPlainString());
    } else if (type instanceof RecordType record) {
      return record(value, record);
    } else if (type instanceof Type.OptionalType) {
      return value.members().isEmpty()
          ? text(Words.NULL)
          : value(value.members().get(0), type.element());
    } else if (type instanceof Type.ListType list) {
      return enclosed("[", values(Values.items(value), list.item()), "]");
    } else if (type instanceof Type.MapType) {
      return enclosed("map({", values(value.members(), type.element()), "})");
    } else if (type.isBool()) {
      return text(Boolean.toString(!value.members().isEmpty()));
    }
    return enclosed("{", values(value.members(), type.element()), "}");
  }

  private static Document values(List<Value> values, Type type) {
    return commas(values.stream().map(value -> value(value, type)).toList());
  }

  /** A missing field is left out. */
  private static Document record(Value value, RecordType type) {
    Map<String, Type> present = new LinkedHashMap<>(type.fields());
    present
        .keySet()
        .removeIf(label -> type.mayLack(label) && value.field(label).equals(Values.NULL));
    RecordType shown = type.omissible().isEmpty() ? type : new RecordType(present);
    return fields(shown, label -> value(value.field(label), type.field(label)));
  }

  /** An expression that a delimiter follows. */
  Document expression(Expr expr) {
    return operand(expr, Level.IFF, true);
  }

  /**
   * An expression where nothing looser than {@code loosest} may stand. Quantifiers, {@code if} and
   * {@code let} reach right, so they stand bare only where they come {@code last}.
   */
  private Document operand(Expr given, Level loosest, boolean last) {
    Expr expr = written(given);
    boolean reaches =
        expr instanceof Expr.Quantified || expr instanceof Expr.If || expr instanceof Expr.Let;
    boolean bare = reaches ? last : !level(expr).looserThan(loosest);
    return bare ? form(expr, last) : enclosed("(", form(expr, true), ")");
  }

  /** An expression without the conversions that the checker puts in again. */
  private static Expr written(Expr expr) {
    if (expr instanceof Expr.Widen e) {
      return written(e.operand());
    }
    return expr instanceof Expr.Flatten e && e.sets().type() instanceof Type.OptionalType
        ? e.sets()
        : expr;
  }

  /** Where text tells a missing field from a null one, reading both as null must be said. */
  private static Expr exactly(Expr expr) {
    Expr bare = expr;
    while (bare instanceof Expr.Widen e) {
      bare = e.operand();
    }
    return bare instanceof Expr.Flatten e && e.sets().type() instanceof Type.OptionalType
        ? new Expr.Coalesce(e, new Expr.Null(e.type()))
        : expr;
  }

  /** What stands after an arrow or {@code in}, where a list or an optional value may. */
  private static Expr range(Expr set) {
    return set instanceof Expr.Widen e
        ? range(e.operand())
        : set instanceof Expr.Members e ? exactly(e.collection()) : set;
  }

  private static Level level(Expr expr) {
    if (expr instanceof Expr.SetOperation e) {
      return e.operator() == Expr.SetOperator.INTERSECT ? Level.PRODUCT : Level.SUM;
    } else if (isNegation(expr)) {
      return Level.SIGN;
    } else if (expr instanceof Expr.Arithmetic e) {
      return e.operator() == Expr.Operator.TIMES ? Level.PRODUCT : Level.SUM;
    } else if (expr instanceof Expr.Coalesce) {
      return Level.FALLBACK;
    } else if (expr instanceof Expr.Comparison) {
      return Level.COMPARISON;
    } else if (expr instanceof Expr.Not) {
      return Level.NOT;
    } else if (expr instanceof Expr.And) {
      return Level.AND;
    } else if (expr instanceof Expr.Or) {
      return Level.OR;
    } else if (expr instanceof Expr.Implies) {
      return Level.IMPLIES;
    }
    return expr instanceof Expr.Iff ? Level.IFF : Level.PRIMARY;
  }

  private Document form(Expr expr, boolean last) {
    if (expr instanceof Expr.Name e) {
      return text(Words.name(e.name()));
    } else if (expr instanceof Expr.Field e) {
      return sequence(
          operand(e.record(), Level.PRIMARY, false), text("." + Words.label(e.label())));
    } else if (expr instanceof Expr.Literal e) {
      return value(e.value(), e.type());
    } else if (expr instanceof Expr.RecordOf e) {
      return fields(e.type(), label -> field(e, label));
    } else if (expr instanceof Expr.SetOf e) {
      return enclosed("{", expressions(e.members()), "}");
    } else if (expr instanceof Expr.Comprehension e) {
      return comprehension(e);
    } else if (expr instanceof Expr.Flatten e) {
      return enclosed("flatten(", expression(e.sets()), ")");
    } else if (expr instanceof Expr.Get e) {
      return enclosed("get(", expression(e.set()), ")");
    } else if (expr instanceof Expr.If e) {
      return conditional(e);
    } else if (expr instanceof Expr.Let e) {
      return let(e);
    } else if (expr instanceof Expr.SetOperation e) {
      List<Expr> operands = new ArrayList<>();
      gather(e, e.operator(), operands);
      return chain(Operators.spelling(e.operator()), operands, level(e).tighter(), last);
    } else if (expr instanceof Expr.Apply e) {
      return enclosed(Words.name(e.function().name()) + "(", expressions(e.arguments()), ")");
    } else if (expr instanceof Expr.Arithmetic e) {
      return arithmetic(e, last);
    }
    return expr instanceof Expr.Condition e ? condition(e, last) : container(expr, last);
  }

  private Document field(Expr.RecordOf record, String label) {
    Expr value = Objects.requireNonNull(record.fields().get(label));
    return expression(record.type().mayLack(label) ? exactly(value) : value);
  }

  private Document expressions(List<Expr> exprs) {
    return commas(exprs.stream().map(this::expression).toList());
  }

  private String builtIn(String word) {
    return hidden.contains(word) ? Words.MARK + word : word;
  }

  /** The forms for optional values, lists and maps. */
  private Document container(Expr expr, boolean last) {
    if (expr instanceof Expr.Coalesce e) {
      boolean chained = written(e.fallback()) instanceof Expr.Coalesce;
      Document fallback = operand(e.fallback(), chained ? Level.FALLBACK : Level.SIGN, last);
      return block(0, operand(e.optional(), Level.SIGN, false), BREAK, text("?? "), fallback);
    } else if (expr instanceof Expr.Members e) {
      return enclosed("{ x | x <- ", expression(range(e)), " }");
    } else if (expr instanceof Expr.Entries || expr instanceof Expr.Collect) {
      String word =
          expr instanceof Expr.Entries
              ? "entries"
              : expr.type() instanceof Type.ListType ? "list" : "map";
      return enclosed(builtIn(word) + "(", expressions(Subexpressions.of(expr)), ")");
    } else if (expr instanceof Expr.ListOf e) {
      return enclosed("[", expressions(e.items()), "]");
    } else if (expr instanceof Expr.ListMap e) {
      Document generator = hanging(Words.name(e.name()) + " <-", expression(e.list()));
      return block(0, text("[ "), expression(e.head()), BREAK, text("| "), generator, text(" ]"));
    } else if (expr instanceof Expr.Null) {
      return text(builtIn(Words.NULL));
    }
    throw new IllegalArgumentException("unknown form of expression: " + expr.getClass());
  }

  /** Whether this is {@code 0 - e}, which is how {@code -e} is read unless e is a literal. */
  private static boolean isNegation(Expr expr) {
    return expr instanceof Expr.Arithmetic e
        && e.operator() == Expr.Operator.MINUS
        && e.left().equals(new Expr.Literal(Value.Int.of(0)))
        && !(e.right() instanceof Expr.Literal);
  }

  private Document arithmetic(Expr.Arithmetic expr, boolean last) {
    if (isNegation(expr)) {
      return sequence(text("-"), operand(expr.right(), Level.PRIMARY, last));
    }
    Level level = level(expr);
    List<Document> parts = new ArrayList<>();
    Expr rest = expr;
    while (rest instanceof Expr.Arithmetic e && level(e) == level) {
      Document right = operand(e.right(), level.tighter(), last && parts.isEmpty());
      parts.add(group(BREAK, text(Operators.spelling(e.operator()) + " "), right));
      rest = e.left();
    }
    parts.add(operand(rest, level, false));
    Collections.reverse(parts);
    return block(0, parts);
  }

  private Document condition(Expr.Condition expr, boolean last) {
    if (expr instanceof Expr.Comparison e) {
      boolean member = e.relation() == Expr.Relation.IN || e.relation() == Expr.Relation.NOT_IN;
      List<Expr> sides = List.of(e.left(), member ? range(e.right()) : e.right());
      return chain(Operators.spelling(e.relation()), sides, Level.SUM, last);
    } else if (expr instanceof Expr.Not e) {
      return sequence(text("not "), operand(e.operand(), Level.NOT, last));
    } else if (expr instanceof Expr.And e) {
      return chain("and", e.operands(), Level.AND, last);
    } else if (expr instanceof Expr.Or e) {
      return chain("or", e.operands(), Level.OR, last);
    } else if (expr instanceof Expr.Implies e) {
      Document conclusion = operand(e.conclusion(), Level.IMPLIES, last);
      return block(0, operand(e.premise(), Level.OR, false), BREAK, text("implies "), conclusion);
    } else if (expr instanceof Expr.Iff e) {
      return chain("iff", List.of(e.left(), e.right()), Level.IMPLIES, last);
    } else if (expr instanceof Expr.Quantified e) {
      return quantified(e);
    }
    return text(Boolean.toString(((Expr.Truth) expr).value()));
  }

  /** The operands of a run of one operator. Unions and differences never mix without brackets. */
  private static void gather(Expr expr, Expr.SetOperator operator, List<Expr> operands) {
    if (!(expr instanceof Expr.SetOperation e) || e.operator() != operator) {
      operands.add(expr);
      return;
    }
    gather(e.left(), operator, operands);
    if (operator == Expr.SetOperator.MINUS) {
      operands.add(e.right());
    } else {
      gather(e.right(), operator, operands);
    }
  }

  private Document chain(String operator, List<Expr> operands, Level loosest, boolean last) {
    List<Document> parts = new ArrayList<>();
    for (int i = 0; i < operands.size(); i++) {
      if (i > 0) {
        parts.add(BREAK);
        parts.add(text(operator + " "));
      }
      parts.add(operand(operands.get(i), loosest, last && i == operands.size() - 1));
    }
    return block(0, parts);
  }

  private Document quantified(Expr.Quantified first) {
    List<Document> ranges = new ArrayList<>();
    Expr body = first;
    while (body instanceof Expr.Quantified e && e.quantifier() == first.quantifier()) {
      Document range = operand(range(e.range()), Level.SUM, false);
      ranges.add(sequence(text(Words.name(e.name()) + " in "), range));
      body = e.body();
    }
    Document word = text(first.quantifier().name().toLowerCase(Locale.ROOT) + " ");
    return block(2, word, commas(ranges), text(":"), BREAK, expression(body));
  }

  private Document conditional(Expr.If first) {
    List<Document> parts = new ArrayList<>();
    Expr rest = first;
    while (written(rest) instanceof Expr.If e) {
      Document test =
          sequence(text(parts.isEmpty() ? "if " : "else if "), expression(e.condition()));
      parts.add(group(test, BREAK, text("then "), expression(e.yes())));
      parts.add(BREAK);
      rest = e.no();
    }
    parts.add(sequence(text("else "), expression(rest)));
    return block(0, parts);
  }

  private Document let(Expr.Let first) {
    List<Document> parts = new ArrayList<>();
    Expr body = first;
    while (body instanceof Expr.Let e) {
      Document value = sequence(expression(e.value()), text(";"));
      parts.add(hanging("let " + Words.name(e.name()) + " =", value));
      parts.add(BREAK);
      body = e.body();
    }
    parts.add(expression(body));
    return block(0, parts);
  }

  /** When broken, each generator starts a line, and its conditions follow it. */
  private Document comprehension(Expr.Comprehension expr) {
    List<Document> lines = new ArrayList<>();
    List<Document> line = new ArrayList<>();
    for (Expr.Qualifier qualifier : expr.qualifiers()) {
      if (qualifier instanceof Expr.Generator generator) {
        if (!line.isEmpty()) {
          lines.add(separated(line, true));
          line.clear();
        }
        line.add(
            hanging(Words.name(generator.name()) + " <-", expression(range(generator.source()))));
      } else {
        line.add(expression(((Expr.Filter) qualifier).condition()));
      }
    }
    lines.add(separated(line, true));
    Document head = expression(expr.head());
    return block(0, text("{ "), head, BREAK, text("| "), separated(lines, false), text(" }"));
  }

  private static Document fields(RecordType type, Function<String, Document> field) {
    // One item in parentheses is not a tuple, so a lone field "1" keeps its label.
    boolean tuple = type.isTuple() && type.labels().size() != 1;
    List<Document> items = new ArrayList<>();
    for (String label : tuple ? type.labels() : type.fields().keySet()) {
      items.add(
          tuple
              ? field.apply(label)
              : hanging(
                  Words.label(label) + (type.mayLack(label) ? "?:" : ":"), field.apply(label)));
    }
    return enclosed("(", commas(items), ")");
  }

  /** A body after its lead, or indented under it if it does not fit there. */
  static Document hanging(String lead, Document body) {
    return block(2, text(lead), BREAK, body);
  }

  static Document commas(List<Document> items) {
    boolean fill = true;
    for (Document item : items) {
      fill &= item.width() <= SHORT;
    }
    return separated(items, fill);
  }

  /** Items with commas. If they do not fit, they fill each line or take one line each. */
  private static Document separated(List<Document> items, boolean fill) {
    List<Document> parts = new ArrayList<>();
    for (Document item : items) {
      if (parts.isEmpty()) {
        parts.add(item);
      } else {
        parts.add(text(","));
        parts.add(fill ? group(BREAK, item) : sequence(BREAK, item));
      }
    }
    return block(0, parts);
  }

  private static Document enclosed(String opening, Document body, String closing) {
    return sequence(text(opening), body, text(closing));
  }
}
