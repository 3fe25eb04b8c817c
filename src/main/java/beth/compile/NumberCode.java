package beth.compile;

import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;

/**
 * Numbers of any length as text that sorts as they do, for data that SQL's own types cannot hold. A
 * positive number 0.D × 10^e is {@code P}, the seven digits of e plus a bias, and D. Zero is {@code
 * O}. A negative one is {@code N}, the same digits each taken from nine, and a tilde.
 */
public final class NumberCode {
  /** The significant digits of a sum or a product. */
  public static final int DIGITS = 38;

  private static final int BIAS = 5_000_000;

  /**
   * What DuckDB needs to run the SQL of this class. Macros copy arguments, so lambdas name them.
   */
  public static final String MACROS =
      """
      CREATE MACRO beth_flip(d) AS translate(d, '0123456789', '9876543210');
      CREATE MACRO beth_body(units, power) AS
        CAST($bias + power + length(ltrim(units, '-0')) AS VARCHAR) || trim(units, '-0');
      CREATE MACRO beth_join(units, power) AS list_transform([{u: units, p: power}], lambda j_:
        CASE WHEN trim(j_.u, '-0') = '' THEN 'O'
          WHEN starts_with(j_.u, '-') THEN 'N' || beth_flip(beth_body(j_.u, j_.p)) || '~'
          ELSE 'P' || beth_body(j_.u, j_.p) END)[1];
      CREATE MACRO beth_split(code) AS list_transform(list_transform([code], lambda c_:
        CASE WHEN c_ < 'O' THEN '-' || beth_flip(rtrim(substring(c_, 2), '~'))
          WHEN c_ = 'O' THEN '+' || ($bias + 1) || '0' ELSE '+' || substring(c_, 2) END),
        lambda s_: {u: ltrim(s_[1], '+') || substring(s_, 9),
          p: CAST(substring(s_, 2, 7) AS BIGINT) - $bias - (length(s_) - 8)})[1];
      CREATE MACRO beth_number(digits) AS list_transform(
        [regexp_extract(digits, '^(-?\\d*)\\.?(\\d*)[eE]?\\+?(-?\\d*)$', ['i', 'f', 'e'])],
        lambda n_: beth_join(n_.i || n_.f,
          CAST(coalesce(nullif(n_.e, ''), '0') AS BIGINT) - length(n_.f)))[1];
      CREATE MACRO beth_digits(code) AS list_transform([beth_split(code)], lambda d_:
        CASE WHEN d_.p >= 0 THEN d_.u || repeat('0', d_.p)
          ELSE regexp_extract(d_.u, '^-?') || list_transform(
            [repeat('0', 1 - d_.p - length(ltrim(d_.u, '-'))) || ltrim(d_.u, '-')],
            lambda w_: left(w_, d_.p) || '.' || right(w_, -d_.p))[1] END)[1];
      CREATE MACRO beth_units(n, power) AS CAST(n.u || repeat('0', n.p - power) AS HUGEINT);
      CREATE MACRO beth_plus(a, b) AS list_transform([[beth_split(a), beth_split(b)]], lambda a_:
        CASE WHEN a_[1].u = '0' THEN beth_join(a_[2].u, a_[2].p)
          WHEN a_[2].u = '0' THEN beth_join(a_[1].u, a_[1].p)
          ELSE beth_join(CAST(beth_units(a_[1], least(a_[1].p, a_[2].p))
            + beth_units(a_[2], least(a_[1].p, a_[2].p)) AS VARCHAR), least(a_[1].p, a_[2].p))
          END)[1];
      CREATE MACRO beth_minus(a, b) AS beth_plus(a, list_transform([beth_split(b)], lambda m_:
        beth_join(replace('-' || m_.u, '--', ''), m_.p))[1]);
      CREATE MACRO beth_times(a, b) AS list_transform([[beth_split(a), beth_split(b)]], lambda t_:
        beth_join(CAST(beth_units(t_[1], t_[1].p) * beth_units(t_[2], t_[2].p) AS VARCHAR),
          t_[1].p + t_[2].p))[1]
      """
          .replace("$bias", Integer.toString(BIAS))
          .replaceAll("\\b([a-z]_(?:\\[\\d])?|n)\\.([a-z])\\b", "$1['$2']");

  private NumberCode() {}

  public static String encode(BigDecimal number) {
    if (number.signum() == 0) {
      return "O";
    }
    String digits = number.unscaledValue().abs().toString();
    long power = (long) digits.length() - number.scale();
    if (Math.abs(power) > BIAS / 2) {
      throw new LimitExceeded("a number passes the limit of " + BIAS / 2 + " digits");
    }
    int end = digits.length();
    while (digits.charAt(end - 1) == '0') {
      end--;
    }
    String body = (BIAS + power) + digits.substring(0, end);
    return number.signum() > 0 ? "P" + body : "N" + flip(body) + "~";
  }

  /** The number that a code stands for, or that is written plainly. */
  public static BigDecimal decode(String code) {
    if (code.charAt(0) < 'N') {
      return new BigDecimal(code);
    } else if (code.equals("O")) {
      return BigDecimal.ZERO;
    }
    boolean negative = code.charAt(0) == 'N';
    String body = negative ? flip(code.substring(1, code.length() - 1)) : code.substring(1);
    BigInteger units = new BigInteger(body.substring(7));
    int power = Integer.parseInt(body.substring(0, 7)) - BIAS;
    return new BigDecimal(negative ? units.negate() : units, body.length() - 7 - power);
  }

  private static String flip(String digits) {
    StringBuilder flipped = new StringBuilder();
    digits.chars().forEach(digit -> flipped.append((char) ('0' + '9' - digit)));
    return flipped.toString();
  }

  /** In SQL, the code of a number or of its text. Floating point gives its shortest decimal. */
  public static String of(String number) {
    return "beth_number(CAST(" + number + " AS VARCHAR))";
  }

  /** In SQL, the plain digits of a code. */
  public static String digits(String code) {
    return "beth_digits(" + code + ")";
  }

  static String calculate(Expr.Operator operator, String left, String right) {
    return "beth_%s(%s, %s)".formatted(operator.name().toLowerCase(Locale.ROOT), left, right);
  }
}
