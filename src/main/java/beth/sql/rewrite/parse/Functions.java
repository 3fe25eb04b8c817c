package beth.sql.rewrite.parse;

import beth.sql.rewrite.plan.Identifier;
import java.util.Set;

/** The built-in functions of SQLite, DuckDB and PostgreSQL that do not map a row to one value. */
final class Functions {
  private static final Set<String> AGGREGATES =
      Set.of(
          """
          any_value approx_count_distinct approx_quantile approx_top_k arbitrary arg_max
          arg_max_null arg_min arg_min_null argmax argmin array_agg avg bit_and bit_or bit_xor
          bitstring_agg bool_and bool_or corr count count_if count_star countif covar_pop
          covar_samp entropy every favg first fsum geomean geometric_mean group_concat grouping
          grouping_id histogram histogram_exact json_agg json_agg_strict json_arrayagg
          json_group_array json_group_object json_group_structure json_object_agg json_objectagg
          jsonb_agg jsonb_agg_strict jsonb_group_array jsonb_group_object jsonb_object_agg
          kahan_sum kurtosis kurtosis_pop last list listagg mad max max_by mean median min min_by
          mode percentile percentile_cont percentile_disc product quantile quantile_cont
          quantile_disc range_agg range_intersect_agg regr_avgx regr_avgy regr_count regr_intercept
          regr_r2 regr_slope regr_sxx regr_sxy regr_syy reservoir_quantile sem skewness stddev
          stddev_pop stddev_samp string_agg sum sum_no_overflow sumkahan total var_pop var_samp
          variance wavg weighted_avg xmlagg"""
              .split("\\s+"));

  /** These give a new value at each call, or several rows or columns. */
  private static final Set<String> UNSTABLE =
      Set.of(
          """
          clock_timestamp columns currval gen_random_uuid generate_series generate_subscripts
          json_array_elements json_array_elements_text json_each json_each_text json_object_keys
          jsonb_array_elements jsonb_array_elements_text jsonb_each jsonb_each_text
          jsonb_object_keys jsonb_path_query nextval random random_normal randomblob regexp_matches
          regexp_split_to_table setseed setval string_to_table timeofday unlist unnest uuid
          uuid_generate_v1 uuid_generate_v4 uuidv4 uuidv7"""
              .split("\\s+"));

  private Functions() {}

  /** Whether a call gives one value that depends on its arguments alone. */
  static boolean isScalar(Identifier name) {
    return !AGGREGATES.contains(name.key()) && !UNSTABLE.contains(name.key());
  }

  static String describe(Identifier name) {
    return (AGGREGATES.contains(name.key()) ? "the aggregate " : "the function ") + name.key();
  }
}
