package beth.sql.print;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.UnsupportedSql;
import java.util.Set;
import java.util.regex.Pattern;

/** Writes names and strings so that an engine reads them back unchanged. */
final class Quoting {
  private static final Pattern BARE = Pattern.compile("[a-zA-Z_\\P{ASCII}][\\w$\\P{ASCII}]*");

  /** The words that SQLite, DuckDB or PostgreSQL does not take as a bare name. */
  private static final Set<String> RESERVED =
      words(
          """
          add all alter analyse analyze and anti any array as asc asof asymmetric at authorization
          autoincrement between binary both by case cast check collate collation column columns
          commit concurrently constraint create cross current_catalog current_date current_role
          current_schema current_time current_timestamp current_user default deferrable delete desc
          describe distinct do drop else end escape except exists false fetch for foreign freeze
          from full generated glob grant group having ilike in index initially inner insert
          intersect into is isnull join lambda lateral leading left like limit localtime
          localtimestamp natural not nothing notnull null offset on only or order outer overlaps
          pivot pivot_longer pivot_wider placing positional primary qualify raise references
          returning right select semi session_user set show similar some summarize symmetric
          system_user table tablesample then to trailing transaction true try_cast union unique
          unpack unpivot update user using values variadic verbose when where window with""");

  /** The further words that MySQL or MariaDB does not. */
  private static final Set<String> RESERVED_IN_MYSQL =
      words(
          """
          accessible asensitive before bigint blob call cascade change char character condition
          continue convert cube cume_dist cursor database databases day_hour day_microsecond
          day_minute day_second dec decimal declare delayed delete_domain_id dense_rank
          deterministic distinctrow div do_domain_ids double dual each elseif empty enclosed escaped
          exit explain first_value float float4 float8 force fulltext function get grouping groups
          high_priority hour_microsecond hour_minute hour_second if ignore ignore_domain_ids infile
          inout insensitive int int1 int2 int3 int4 int8 integer interval io_after_gtids
          io_before_gtids iterate json_table key keys kill lag last_value lead leave linear lines
          load lock long longblob longtext loop low_priority manual master_bind
          master_ssl_verify_server_cert match maxvalue mediumblob mediumint mediumtext middleint
          minute_microsecond minute_second mod modifies no_write_to_binlog nth_value ntile numeric
          of optimize optimizer_costs option optionally out outfile over page_checksum parallel
          parse_vcol_expr partition percent_rank portion precision procedure purge range rank read
          read_write reads real recursive ref_system_id regexp release rename repeat replace require
          resignal restrict return revoke rlike row row_number rows schema schemas
          second_microsecond sensitive separator signal smallint spatial specific sql sql_big_result
          sql_calc_found_rows sql_small_result sqlexception sqlstate sqlwarning ssl starting
          stats_auto_recalc stats_persistent stats_sample_pages stored straight_join system
          terminated tinyblob tinyint tinytext trigger undo unlock unsigned usage use utc_date
          utc_time utc_timestamp varbinary varchar varcharacter varying virtual while write xor
          year_month zerofill""");

  private Quoting() {}

  private static Set<String> words(String text) {
    return Set.of(text.split("\\s+"));
  }

  /** Whether the name is one that a query could write bare, were it not reserved. */
  static boolean isWord(Identifier name) {
    return BARE.matcher(name.text()).matches();
  }

  static String name(Identifier name, SqlDialect dialect) {
    boolean mysql = dialect == SqlDialect.MYSQL;
    boolean word = !name.quoted() && isWord(name);
    if (word
        && !RESERVED.contains(name.folded())
        && !(mysql && RESERVED_IN_MYSQL.contains(name.folded()))) {
      return name.text();
    }
    // PostgreSQL folds a bare name to lower case, so quoting one must too.
    return quoted(
        word && dialect.meansPostgres() ? name.folded() : name.text(), mysql ? "`" : "\"");
  }

  static String string(String text, SqlDialect dialect) {
    return quoted(
        dialect == SqlDialect.MYSQL ? text.replace("\\", "\\\\").replace("\0", "\\0") : text, "'");
  }

  private static String quoted(String text, String mark) {
    if (text.contains("\0")) {
      throw new UnsupportedSql("the character U+0000 cannot be written in SQL");
    }
    return mark + text.replace(mark, mark + mark) + mark;
  }
}
