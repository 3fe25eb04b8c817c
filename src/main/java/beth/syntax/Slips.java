package beth.syntax;

import java.util.Locale;

/** What to write for the syntax of other languages. Each hint ends a message, or is empty. */
final class Slips {
  static final String RECORD =
      "a record goes in parentheses, as in (id: ...), and braces make a set";

  static final String COMPREHENSION = "; a comprehension is written { e | x <- S, condition }";

  private Slips() {}

  /** For a token that the grammar did not expect. */
  static String at(String text, Token token) {
    int from = token.span().from();
    if (text.startsWith("||", from) || text.startsWith("||", from - 1)) {
      return "; write 'or' for '||'";
    } else if (text.startsWith("--", from)) {
      return "; a comment starts with '#'";
    } else if (text.startsWith("[\"", from)) {
      return "; a field is read as e.name";
    } else if (token.kind() != Token.Kind.WORD && token.kind() != Token.Kind.SYMBOL) {
      return "";
    }
    return switch (token.text()) {
      case "for" -> COMPREHENSION;
      case "<-" -> "; a quantifier ranges with 'in', and a comprehension with '<-'";
      case "where" -> "; a condition follows a comma, as in { e | x <- S, condition }";
      case "is", "IS" -> "; write 'e = null' or 'e != null'";
      case "AND", "OR", "NOT", "IN", "UNION" ->
          "; write '" + token.text().toLowerCase(Locale.ROOT) + "'";
      case "?" -> "; write 'if c then a else b', or 'x <- e' for a value that may be null";
      case "[" -> "; a list's type is [T], and entries(e) gives its positions and values";
      default -> "";
    };
  }

  /** For a name that is not defined. */
  static String name(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return switch (lower) {
      case "none", "nil", "null", "undefined" -> "; write null";
      case "true", "false", "not", "forall", "exists" -> "; write '" + lower + "'";
      case "for", "all", "every" -> "; write 'forall x in S: condition'";
      case "any", "some", "exist" -> "; write 'exists x in S: condition'";
      case "select" -> "; SQL goes in a .sql file" + COMPREHENSION;
      case "case" -> "; write 'if c then a else b'";
      default -> "";
    };
  }

  /** For a call of something that is not defined. */
  static String call(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "count", "len", "length", "size", "sum", "avg" ->
          "; only SQL problems have aggregates, but 'S != {}' says that S has a member";
      case "max", "min" ->
          "; write get({ x | x <- S, forall y in S: y "
              + (name.equalsIgnoreCase("max") ? "<=" : ">=")
              + " x })";
      case "coalesce", "ifnull", "nvl" -> "; write 'e ?? default'";
      case "keys", "values", "items", "enumerate" -> "; entries(e) gives the keys and values";
      default -> "";
    };
  }

  /** For a type that is not defined. */
  static String type(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "set" -> "; write {T}";
      case "list", "array" -> "; write [T]";
      case "map", "dict" -> "; write {String => T}";
      case "optional", "option", "maybe" -> "; write T?";
      case "boolean" -> "; write Bool";
      case "integer", "long", "bigint" -> "; write Int";
      case "float", "double", "decimal", "numeric", "real" -> "; write Number";
      case "text", "str", "varchar" -> "; write String";
      case "datetime" -> "; write Timestamp";
      default -> "";
    };
  }
}
