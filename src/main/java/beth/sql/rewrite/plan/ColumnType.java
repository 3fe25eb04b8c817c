package beth.sql.rewrite.plan;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A declared type.
 *
 * @param sql its name, with any collation
 * @param scale how many digits follow the point, or {@link #DENSE}
 * @param size how many digits precede the point, or characters a string holds, at the least
 */
public record ColumnType(Kind kind, String sql, int scale, int size) {
  /** The scale of a type that has a value between any two. */
  public static final int DENSE = Integer.MAX_VALUE;

  private static final int UNLIMITED = Integer.MAX_VALUE;
  private static final Pattern ARGUMENTS =
      Pattern.compile("\\s*\\(\\s*(\\d{1,8})\\s*(?:,\\s*(\\d{1,3})\\s*)?\\)");
  private static final BigDecimal DAY = BigDecimal.valueOf(86_400);
  private static final BigDecimal FIRST_DAY = BigDecimal.valueOf(-719_162);
  private static final BigDecimal LAST_DAY = BigDecimal.valueOf(2_932_896);

  public static final ColumnType UNKNOWN = new ColumnType(Kind.UNKNOWN, "text", 0, UNLIMITED);
  public static final ColumnType BOOLEAN = of("boolean");
  public static final ColumnType TEXT = of("text");
  public static final ColumnType NUMERAL = new ColumnType(Kind.NUMBER, "numeric", DENSE, UNLIMITED);

  /** The type with this name. A name that is not known here is a type of its own. */
  public static ColumnType of(String declared) {
    String sql = declared.toLowerCase(Locale.ROOT).strip().replaceAll("\\s+", " ");
    Matcher arguments = ARGUMENTS.matcher(sql);
    boolean sized = arguments.find();
    int size = sized ? Integer.parseInt(arguments.group(1)) : UNLIMITED;
    int scale = sized && arguments.group(2) != null ? Integer.parseInt(arguments.group(2)) : 0;
    int fraction = Math.min(size, 6);
    return switch (arguments.replaceFirst("")) {
      case "tinyint", "int1" -> new ColumnType(Kind.NUMBER, sql, 0, 3);
      case "smallint", "int2", "smallserial" -> new ColumnType(Kind.NUMBER, "smallint", 0, 5);
      case "int", "integer", "int4", "serial" -> new ColumnType(Kind.NUMBER, "integer", 0, 10);
      case "bigint", "int8", "bigserial" -> new ColumnType(Kind.NUMBER, "bigint", 0, 19);
      case "hugeint" -> new ColumnType(Kind.NUMBER, sql, 0, 38);
      case "decimal", "dec", "numeric", "number" ->
          new ColumnType(Kind.NUMBER, sql, sized ? scale : DENSE, sized ? size - scale : size);
      case "real", "float4" -> new ColumnType(Kind.REAL, "real", DENSE, UNLIMITED);
      // The name means single precision in DuckDB, and double in PostgreSQL.
      case "float" -> new ColumnType(Kind.REAL, sql, DENSE, UNLIMITED);
      case "float8", "double", "double precision" ->
          new ColumnType(Kind.DOUBLE, "double precision", DENSE, UNLIMITED);
      case "date" -> new ColumnType(Kind.DATE, sql, 0, UNLIMITED);
      case "time", "time without time zone" -> new ColumnType(Kind.TIME, sql, fraction, UNLIMITED);
      case "timestamp", "datetime", "timestamp without time zone" ->
          new ColumnType(Kind.TIMESTAMP, sql, fraction, UNLIMITED);
      case "timestamptz", "timestamp with time zone" ->
          new ColumnType(Kind.INSTANT, sql, fraction, UNLIMITED);
      case "char", "character", "nchar" -> new ColumnType(Kind.TEXT, sql, DENSE, sized ? size : 1);
      case "text", "string", "clob", "varchar", "varchar2", "nvarchar", "character varying" ->
          new ColumnType(Kind.TEXT, sql, DENSE, size);
      case "boolean", "bool" -> new ColumnType(Kind.BOOLEAN, "boolean", 0, UNLIMITED);
      default -> new ColumnType(Kind.OTHER, sql, 0, UNLIMITED);
    };
  }

  /** An expression as a value of this type. */
  public String cast(String expression) {
    return "cast(" + expression + " as " + sql.replaceFirst(" collate .*", "") + ")";
  }

  /** Whether trailing spaces are ignored in comparisons, as PostgreSQL does for {@code char}. */
  boolean isPadded() {
    return kind == Kind.TEXT && sql.matches("n?char(acter)?( ?\\(.*)?");
  }

  /** Whether a column of this type can hold the value unchanged. */
  public boolean holds(Datum datum) {
    if (datum instanceof Datum.Point point && point.number().scale() > scale) {
      return false;
    }
    return switch (kind) {
      case TEXT -> datum.toString().codePointCount(0, datum.toString().length()) <= size;
      case NUMBER -> inRange(datum.number());
      case REAL, DOUBLE -> kind.parse(datum.toString()).isPresent();
      case DATE -> within(datum.number(), FIRST_DAY, LAST_DAY);
      case TIME -> datum.number().signum() >= 0 && datum.number().compareTo(DAY) < 0;
      case TIMESTAMP, INSTANT ->
          within(
              datum.number(), FIRST_DAY.multiply(DAY), LAST_DAY.add(BigDecimal.ONE).multiply(DAY));
      case UNKNOWN, BOOLEAN, OTHER -> true;
    };
  }

  private boolean inRange(BigDecimal number) {
    int bits =
        switch (sql) {
          case "tinyint", "int1" -> 7;
          case "smallint" -> 15;
          case "integer" -> 31;
          case "bigint" -> 63;
          default -> 0;
        };
    return bits > 0
        ? number.toBigInteger().bitLength() <= bits
        : number.signum() == 0 || number.precision() - number.scale() <= size;
  }

  private static boolean within(BigDecimal number, BigDecimal low, BigDecimal high) {
    return low.compareTo(number) <= 0 && number.compareTo(high) <= 0;
  }
}
