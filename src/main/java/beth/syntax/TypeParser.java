package beth.syntax;

import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import beth.nrc.Type.SetType;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Parses types, and keeps the aliases declared so far. */
final class TypeParser {
  private final Tokens tokens;
  private final Map<String, Shape> named = new LinkedHashMap<>();

  /** Built-in types that give way to a file's own of the same name. */
  private final Set<String> replaceable =
      new HashSet<>(Set.of("Number", "Date", "Timestamp", "Json"));

  TypeParser(Tokens tokens) {
    this.tokens = tokens;
    named.put("Atom", Shape.of(AtomType.ATOM));
    named.put("String", Shape.of(AtomType.STRING));
    named.put("Int", Shape.of(AtomType.INT));
    named.put("Number", Shape.of(AtomType.NUMBER));
    named.put("Date", Shape.of(AtomType.DATE));
    named.put("Timestamp", Shape.of(AtomType.TIMESTAMP));
    named.put("Json", Shape.of(Type.json()));
    named.put("Unit", Shape.of(RecordType.UNIT));
    named.put("Bool", Shape.of(SetType.BOOL));
  }

  void alias(Token name, Shape shape) {
    if (named.put(name.text(), shape) != null && !replaceable.remove(name.text())) {
      throw tokens.error(name, "there is already a type '" + name.text() + "'");
    }
  }

  Shape type() {
    tokens.enter();
    Token first = tokens.peek();
    Shape shape;
    if (tokens.accept("{")) {
      shape = braces();
      tokens.close(first, "}");
    } else if (tokens.accept("[")) {
      shape = Shape.listOf(type());
      tokens.close(first, "]");
    } else if (tokens.accept("(")) {
      shape = ExpressionParser.parenthesised(tokens, first, this::type, Shape::recordOf);
    } else if (first.isName() && (named.containsKey(first.text()) || !first.startsStatement())) {
      shape = named.get(tokens.take().text());
      if (shape == null) {
        String hint = Slips.type(first.text());
        hint = hint.isEmpty() ? Spelling.suggestion(first.text(), named.keySet()) : hint;
        hint =
            hint.isEmpty()
                ? "; the basic types are Atom, String, Int, Number, Date, Timestamp, Json, Unit and"
                    + " Bool"
                : hint;
        throw tokens.error(first, "unknown type '" + first.text() + "'" + hint);
      }
    } else {
      throw tokens.expected("a type");
    }
    while (tokens.accept("?") || tokens.accept("??")) {
      shape = Shape.optional(shape);
    }
    tokens.leave();
    return shape;
  }

  /** A set or a map. */
  private Shape braces() {
    Token first = tokens.peek();
    if (first.isLabel() && (tokens.peekSecond().is(":") || tokens.peekSecond().is("?:"))) {
      throw tokens.error(
          first, first.text().equals("String") ? "a map is written {String => T}" : Slips.RECORD);
    }
    Shape inner = type();
    if (tokens.peek().is("-") || tokens.peek().is(",")) {
      throw tokens.error(
          tokens.peek(), "a map is written {String => T}, and a set of tuples {(T, U)}");
    } else if (!tokens.accept("=")) {
      return Shape.setOf(inner);
    }
    tokens.expect(">");
    if (inner.type() != AtomType.STRING) {
      throw tokens.error(
          first,
          "the keys of a map are String, but this is "
              + inner
              + "; for other keys, use a set of records with a key");
    }
    return Shape.mapOf(type());
  }
}
