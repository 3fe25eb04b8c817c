package beth.sql.read;

import static beth.sql.SqlType.FREE;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.SqlType.Collation;
import beth.sql.SqlType.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The types and collations that a dialect's names stand for. */
public final class TypeNames {
  static final SqlType SMALLINT = integer("smallint", 16);
  static final SqlType REAL = SqlType.of(Kind.FLOAT, "real").sized(32, FREE);
  static final SqlType VARCHAR = SqlType.of(Kind.TEXT, "varchar");

  /** Without a length, {@code char} would mean {@code char(1)}. */
  static final SqlType BPCHAR = SqlType.of(Kind.CHAR, "bpchar");

  /** What SQLite's numeric affinity holds: {@code 10.00} is stored as an integer. */
  static final SqlType INTEGER_OR_REAL = SqlType.of(Kind.FLOAT, "numeric").sized(64, FREE);

  private static final Collation BINARY = new Collation("", true, true);
  private static final Collation MYSQL_DEFAULT = new Collation("", false, false);
  private static final List<String> COMPOUND =
      List.of(
          "double precision",
          "character varying",
          "char varying",
          "bit varying",
          "national character varying",
          "national character",
          "national char",
          "varying character",
          "native character",
          "unsigned big int",
          "signed integer",
          "signed int",
          "unsigned integer",
          "unsigned int");
  private static final Set<String> INCOMPARABLE =
      Set.of(
          "json", "jsonpath", "xml", "point", "line", "lseg", "box", "path", "polygon", "circle");
  static final Set<String> INTERVAL_FIELDS =
      Set.of("year", "month", "day", "hour", "minute", "second");

  private TypeNames() {}

  /** Reads the type at a cursor. One that nobody declared has values that Beth does not know. */
  public static SqlType read(SqlTokens tokens, Schema schema) {
    return arrays(tokens, schema.dialect(), element(tokens, schema));
  }

  /** Reads a type up to the brackets that would make it an array. */
  static SqlType element(SqlTokens tokens, Schema schema) {
    SqlDialect dialect = schema.dialect();
    List<Identifier> path = compound(tokens).orElseGet(tokens::path);
    String name = SqlNames.spell(dialect, path);
    boolean restricted = false;
    while (name.equals("interval")
        && (INTERVAL_FIELDS.contains(tokens.peek().keyword()) || (restricted && tokens.at("to")))) {
      tokens.next();
      restricted = true;
    }
    List<SqlToken> modifiers = modifiers(tokens);
    if (tokens.accept("with", "time", "zone")) {
      name += "tz";
    } else {
      tokens.accept("without", "time", "zone");
    }
    boolean unsigned = false;
    while (!dialect.meansPostgres()
        && (tokens.at("unsigned") || tokens.at("signed") || tokens.at("zerofill"))) {
      unsigned |= !tokens.next().is("signed");
    }
    // In quotes, "char" is a type of one byte.
    boolean oneByte = name.equals("char") && path.get(path.size() - 1).quoted();
    Optional<SqlType> builtIn =
        oneByte ? Optional.of(other("\"char\"")) : builtIn(dialect, name, modifiers);
    String spelled = name;
    SqlType type =
        builtIn
            .filter(unused -> path.size() == 1 && isStandard(dialect, spelled))
            .or(() -> schema.type(path))
            .or(() -> builtIn)
            .orElseGet(() -> other(spelled + shown(modifiers)));
    if (restricted) {
      type = type.sized(0, FREE);
    } else if (unsigned && type.kind() == Kind.INTEGER) {
      type = integer(type.name() + " unsigned", type.size());
    }
    return type;
  }

  /** Reads those brackets, if there are any. */
  static SqlType arrays(SqlTokens tokens, SqlDialect dialect, SqlType element) {
    SqlType type = element;
    while (dialect != SqlDialect.SQLITE && (tokens.at("[") || tokens.accept("array"))) {
      if (tokens.at("[")) {
        tokens.skipGroup();
      }
      type = array(type);
    }
    return type;
  }

  /** Whether a name is built in, rather than one of another engine's that a user may declare. */
  private static boolean isStandard(SqlDialect dialect, String name) {
    return !dialect.meansPostgres() || standard(name, FREE, FREE).isPresent();
  }

  private static Optional<List<Identifier>> compound(SqlTokens tokens) {
    for (String name : COMPOUND) {
      if (tokens.peek(1).kind() == SqlToken.Kind.WORD && tokens.accept(name.split(" ", -1))) {
        return Optional.of(List.of(Identifier.of(name)));
      }
    }
    return Optional.empty();
  }

  private static List<SqlToken> modifiers(SqlTokens tokens) {
    List<SqlToken> modifiers = new ArrayList<>();
    if (tokens.at("(")) {
      int end = tokens.mark() + tokens.after(0) - 1;
      tokens.next();
      while (tokens.mark() < end) {
        SqlToken next = tokens.next();
        if (!next.is(",") || tokens.mark() < end) {
          modifiers.add(next);
        }
      }
      tokens.next();
    }
    return modifiers;
  }

  private static String shown(List<SqlToken> modifiers) {
    List<String> parts = new ArrayList<>();
    for (SqlToken token : modifiers) {
      String quote =
          token.kind() == SqlToken.Kind.STRING
              ? "'"
              : token.kind() == SqlToken.Kind.QUOTED_NAME ? "\"" : "";
      parts.add(
          quote.isEmpty()
              ? token.text()
              : quote + token.text().replace(quote, quote + quote) + quote);
    }
    return parts.isEmpty() ? "" : "(" + String.join(" ", parts).replace(" ,", ",") + ")";
  }

  private static Optional<SqlType> builtIn(
      SqlDialect dialect, String name, List<SqlToken> modifiers) {
    if (name.equals("enum") && !modifiers.isEmpty() && dialect != SqlDialect.SQLITE) {
      List<String> labels = modifiers.stream().filter(t -> !t.is(",")).map(SqlToken::text).toList();
      // MySQL compares the labels as strings but sorts them by position.
      return dialect == SqlDialect.MYSQL
          ? Optional.empty()
          : Optional.of(
              new SqlType(
                  Kind.ENUM, name + shown(modifiers), FREE, FREE, Collation.DEFAULT, labels));
    } else if (!shown(modifiers).matches("(\\(\\d{1,8}(, \\d{1,4})?\\))?")) {
      return Optional.empty();
    }
    int size = modifiers.isEmpty() ? FREE : Integer.parseInt(modifiers.get(0).text());
    int scale = modifiers.size() < 3 ? FREE : Integer.parseInt(modifiers.get(2).text());
    Optional<SqlType> type = standard(name, size, scale).or(() -> foreign(name, size, scale));
    return switch (dialect) {
      case PORTABLE, POSTGRES -> type;
      case DUCKDB -> type.map(known -> duckdb(name, known));
      case SQLITE -> Optional.of(sqlite(name, type.orElse(other(name))));
      case MYSQL -> type.map(known -> mysql(name, known, size));
    };
  }

  /** One of PostgreSQL's own types. */
  static Optional<SqlType> standard(String name, int size, int scale) {
    return Optional.ofNullable(
        switch (name) {
          case "boolean", "bool" -> SqlType.BOOLEAN;
          case "smallint", "int2", "smallserial", "serial2" -> SMALLINT;
          case "integer", "int", "int4", "serial", "serial4" -> SqlType.INTEGER;
          case "bigint", "int8", "bigserial", "serial8" -> SqlType.BIGINT;
          case "numeric", "decimal", "dec" ->
              SqlType.NUMERIC.sized(size, size == FREE ? FREE : Math.max(scale, 0));
          case "real", "float4" -> REAL;
          case "double precision", "float8" -> SqlType.DOUBLE;
          case "float" -> size != FREE && size <= 24 ? REAL : SqlType.DOUBLE;
          case "text" -> SqlType.TEXT;
          case "varchar", "character varying", "char varying", "national character varying" ->
              VARCHAR.sized(size, FREE);
          case "char", "character", "nchar", "national character", "national char" ->
              SqlType.of(Kind.CHAR, "char").sized(size == FREE ? 1 : size, FREE);
          case "bpchar" -> size == FREE ? BPCHAR : SqlType.of(Kind.CHAR, "char").sized(size, FREE);
          case "date" -> SqlType.DATE;
          case "time" -> SqlType.of(Kind.TIME, "time").sized(size, FREE);
          case "timestamp" -> SqlType.TIMESTAMP.sized(size, FREE);
          case "timestamptz" -> SqlType.TIMESTAMPTZ.sized(size, FREE);
          case "interval" -> SqlType.INTERVAL.sized(size, FREE);
          case "uuid", "bytea", "json", "jsonb", "timetz" -> size == FREE ? other(name) : null;
          default -> null;
        });
  }

  /** A name that other engines have for a type like one of PostgreSQL's. */
  private static Optional<SqlType> foreign(String name, int size, int scale) {
    return switch (name) {
      case "tinyint", "int1" -> Optional.of(integer("tinyint", 8));
      case "mediumint" -> Optional.of(integer(name, 24));
      case "hugeint" -> Optional.of(integer(name, 128));
      case "signed", "signed integer", "signed int" -> Optional.of(SqlType.BIGINT);
      case "unsigned", "unsigned integer", "unsigned int" ->
          Optional.of(integer("bigint unsigned", 64));
      case "double" -> Optional.of(SqlType.DOUBLE);
      case "datetime" -> standard("timestamp", size, scale);
      case "nvarchar", "varchar2" -> standard("varchar", size, scale);
      case "string", "clob", "tinytext", "mediumtext", "longtext" -> Optional.of(SqlType.TEXT);
      default -> Optional.empty();
    };
  }

  private static SqlType duckdb(String name, SqlType type) {
    if (type.isString() || name.equals("json")) {
      return name.equals("json") ? SqlType.of(Kind.OTHER, name) : text(SqlDialect.DUCKDB);
    } else if (type.kind() == Kind.DECIMAL && type.size() == FREE) {
      return SqlType.of(Kind.DECIMAL, "decimal").sized(18, 3);
    }
    return name.equals("float") ? REAL : type;
  }

  /** SQLite goes by the letters of a name, and enforces no length or scale. */
  private static SqlType sqlite(String name, SqlType type) {
    if (name.contains("int")) {
      return integer("integer", 64);
    } else if (name.matches(".*(char|clob|text).*")) {
      return text(SqlDialect.SQLITE);
    } else if (name.matches(".*(real|floa|doub).*")) {
      return REAL.sized(64, FREE);
    }
    return switch (type.kind()) {
      case DECIMAL -> INTEGER_OR_REAL;
      case BOOLEAN -> integer("integer", 64);
      // Such a column holds any string. Its name tells that it takes digits for a number.
      case DATE, TIME, TIMESTAMP -> SqlType.of(Kind.TEXT, type.name()).collated(BINARY);
      case INTEGER, FLOAT, TEXT, CHAR, TIMESTAMPTZ, INTERVAL, ENUM, OTHER, INCOMPARABLE, UNKNOWN ->
          SqlType.of(Kind.OTHER, name);
    };
  }

  private static SqlType mysql(String name, SqlType type, int size) {
    return switch (type.kind()) {
      case BOOLEAN -> integer("tinyint", 8);
      case INTEGER -> name.equals("serial") ? integer("bigint unsigned", 64) : type;
      case DECIMAL ->
          SqlType.of(Kind.DECIMAL, "decimal")
              .sized(size == FREE ? 10 : size, Math.max(type.scale(), 0));
      case FLOAT ->
          name.equals("float4") || (name.equals("float") && size <= 24)
              ? SqlType.of(Kind.FLOAT, "float").sized(32, FREE)
              : SqlType.of(Kind.FLOAT, "double").sized(64, FREE);
      case TEXT, CHAR -> text(SqlDialect.MYSQL).sized(size, FREE);
      case TIMESTAMP -> SqlType.of(Kind.TIMESTAMP, "datetime").sized(Math.max(size, 0), FREE);
      case TIME -> type.sized(Math.max(size, 0), FREE);
      case DATE -> type;
      case TIMESTAMPTZ, INTERVAL, ENUM, OTHER, INCOMPARABLE, UNKNOWN ->
          SqlType.of(Kind.OTHER, name);
    };
  }

  private static SqlType integer(String name, int bits) {
    return SqlType.of(Kind.INTEGER, name).sized(bits, FREE);
  }

  static SqlType other(String name) {
    return SqlType.of(INCOMPARABLE.contains(name) ? Kind.INCOMPARABLE : Kind.OTHER, name);
  }

  /** Whether this is one of SQLite's dates and times, which are strings of numeric affinity. */
  static boolean isNumericText(SqlDialect dialect, SqlType type) {
    return dialect == SqlDialect.SQLITE && type.isString() && !type.name().equals("text");
  }

  static boolean mayBeComposite(SqlType type) {
    return type.kind() == Kind.INCOMPARABLE
        && !INCOMPARABLE.contains(type.name())
        && !type.name().endsWith("[]");
  }

  static SqlType array(SqlType element) {
    Kind kind = element.kind() == Kind.INCOMPARABLE ? Kind.INCOMPARABLE : Kind.OTHER;
    return element.name().endsWith("[]") ? element : SqlType.of(kind, element + "[]");
  }

  /** The type of a string that has no length and no collation of its own. */
  public static SqlType text(SqlDialect dialect) {
    return switch (dialect) {
      case PORTABLE, POSTGRES -> SqlType.TEXT;
      case DUCKDB, SQLITE -> SqlType.TEXT.collated(BINARY);
      case MYSQL -> SqlType.of(Kind.TEXT, "char").collated(MYSQL_DEFAULT);
    };
  }

  /** The collation of a name. One that is not known may take different strings for equal. */
  public static Collation collation(List<Identifier> path, Schema schema) {
    SqlDialect dialect = schema.dialect();
    String name = path.get(path.size() - 1).text();
    String lower = SqlNames.lower(name);
    Optional<Collation> declared = schema.collation(path);
    if (declared.isPresent()) {
      return declared.get();
    } else if (lower.equals("default")
        || (lower.equals("binary") && dialect == SqlDialect.SQLITE)) {
      return text(dialect).collation();
    } else if (dialect == SqlDialect.MYSQL) {
      // The other binary collations ignore spaces at the end.
      boolean binary = lower.matches("binary|.*_(nopad|0900)_bin");
      return new Collation(lower, binary, binary);
    }
    boolean binary = lower.matches("c|posix|ucs_basic|binary");
    boolean locale =
        dialect.meansPostgres() && name.matches("C\\..*|[a-z]{2,3}_[A-Z]{2}([.@].*)?|.*-x-icu");
    return new Collation(dialect.meansPostgres() ? name : lower, binary || locale, binary);
  }
}
