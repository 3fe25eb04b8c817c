package beth.lab;

import beth.nrc.Deadline;
import beth.sql.Catalog;
import beth.sql.Relation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.avatica.util.Casing;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptRules;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelCollationTraitDef;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.schema.Statistics;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlLibrary;
import org.apache.calcite.sql.fun.SqlLibraryOperatorTableFactory;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.parser.babel.SqlBabelParserImpl;
import org.apache.calcite.sql.validate.SqlConformanceEnum;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.sql2rel.StandardConvertletTable;
import org.apache.calcite.tools.Programs;

/**
 * Apache Calcite's rewriting over materialized views. The views are converted once; a query is
 * parsed, validated, converted and planned each time. The answer is the plan's text.
 */
final class CalciteRewriter {
  private static final SqlParser.Config SYNTAX =
      SqlParser.config()
          .withParserFactory(SqlBabelParserImpl.FACTORY)
          .withConformance(SqlConformanceEnum.BABEL)
          .withUnquotedCasing(Casing.TO_LOWER);

  /** So many that no plan reads a table if the views will do. */
  private static final double TABLE_ROWS = 1e9;

  private static final double INPUT_ROWS = 100;

  private final RelDataTypeFactory types = new JavaTypeFactoryImpl();
  private Deadline deadline = Deadline.never();
  private final VolcanoPlanner planner =
      new VolcanoPlanner() {
        @Override
        public void checkCancel() {
          deadline.check();
        }
      };
  private final RelOptCluster cluster;
  private final CalciteCatalogReader reader;
  private final List<RelOptMaterialization> views = new ArrayList<>();
  private final Set<String> inputs;

  CalciteRewriter(Catalog catalog, Map<String, String> definitions, List<String> kept) {
    planner.addRelTraitDef(ConventionTraitDef.INSTANCE);
    planner.addRelTraitDef(RelCollationTraitDef.INSTANCE);
    planner.setExecutor(RexUtil.EXECUTOR);
    cluster = RelOptCluster.create(planner, new RexBuilder(types));
    CalciteSchema schema = CalciteSchema.createRootSchema(false, false);
    reader = new CalciteCatalogReader(schema, List.of(), types, CalciteConnectionConfig.DEFAULT);
    inputs = new HashSet<>(kept);
    for (Relation table : catalog.relations()) {
      if (table.kind() == Relation.Kind.TABLE) {
        double rows = kept.contains(table.toString()) ? INPUT_ROWS : TABLE_ROWS;
        schema.add(table.toString(), CalciteTable.of(table, catalog, rows, types));
      }
    }
    definitions.forEach(
        (name, sql) -> {
          RelNode definition = convert(sql);
          schema.add(
              name,
              new CalciteTable(definition.getRowType(), Statistics.of(INPUT_ROWS, List.of())));
          RelOptTable stored = reader.getTable(List.of(name));
          views.add(
              new RelOptMaterialization(
                  LogicalTableScan.create(cluster, stored, List.of()),
                  definition,
                  null,
                  List.of(name)));
          inputs.add(name);
        });
  }

  static String version() {
    return RelNode.class.getPackage().getImplementationVersion();
  }

  private RelNode convert(String sql) {
    // FLOOR is Calcite's spelling of a time bucket, and the one that its rules can roll up.
    String text = sql.replaceAll("date_trunc\\('(\\w+)', ([\\w.]+)\\)", "floor($2 to $1)");
    SqlValidator validator =
        SqlValidatorUtil.newValidator(
            SqlLibraryOperatorTableFactory.INSTANCE.getOperatorTable(
                SqlLibrary.STANDARD, SqlLibrary.POSTGRESQL),
            reader,
            types,
            SqlValidator.Config.DEFAULT
                .withConformance(SqlConformanceEnum.LENIENT)
                .withIdentifierExpansion(true));
    try {
      SqlNode query = validator.validate(SqlParser.create(text, SYNTAX).parseQuery());
      return new SqlToRelConverter(
              null,
              validator,
              reader,
              cluster,
              StandardConvertletTable.INSTANCE,
              SqlToRelConverter.config())
          .convertQuery(query, false, true)
          .project();
    } catch (SqlParseException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** As Calcite's own driver plans a query: by cost, with its default rules and those for views. */
  Optional<String> volcano(String sql) {
    deadline = Deadline.after(Duration.ofSeconds(5));
    planner.clear();
    RelOptUtil.registerDefaultRules(planner, true, false);
    RelNode query = convert(sql);
    RelNode plan =
        Programs.standard()
            .run(
                planner,
                query,
                query.getTraitSet().replace(EnumerableConvention.INSTANCE).simplify(),
                views,
                List.of());
    return accepted(plan);
  }

  /** The rules for views alone, with no search by cost. */
  Optional<String> hep(String sql) {
    HepPlanner rules =
        new HepPlanner(
            HepProgram.builder()
                .addRuleInstance(CoreRules.FILTER_INTO_JOIN)
                // A rule may go on splitting off a union from what it made itself.
                .addMatchLimit(10)
                .addRuleCollection(RelOptRules.MATERIALIZATION_RULES)
                .build());
    views.forEach(rules::addMaterialization);
    rules.setRoot(convert(sql));
    return accepted(rules.findBestExp());
  }

  private Optional<String> accepted(RelNode plan) {
    return RelOptUtil.findAllTables(plan).stream()
            .allMatch(table -> inputs.containsAll(table.getQualifiedName()))
        ? Optional.of(RelOptUtil.toString(plan))
        : Optional.empty();
  }
}
