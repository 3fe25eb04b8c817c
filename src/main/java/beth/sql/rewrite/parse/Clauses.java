package beth.sql.rewrite.parse;

import java.util.List;
import java.util.Optional;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.select.Distinct;
import net.sf.jsqlparser.statement.select.FromItem;
import net.sf.jsqlparser.statement.select.GroupByElement;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.select.SetOperationList;
import org.jspecify.annotations.Nullable;

/**
 * Refuses the clauses of other dialects that the library accepts and the resolver would overlook. A
 * query is rebuilt from the parts that the resolver reads, and must print as it did before.
 */
final class Clauses {
  private final Tree tree;

  Clauses(Tree tree) {
    this.tree = tree;
  }

  void check(Select select) {
    refuse(select.getLimit(), select, "LIMIT");
    refuse(select.getOffset(), select, "OFFSET");
    refuse(select.getFetch(), select, "FETCH");
    Select known;
    if (select instanceof PlainSelect plain) {
      known = known(plain);
    } else if (select instanceof SetOperationList list) {
      known =
          new SetOperationList()
              .withSelects(list.getSelects())
              .withOperations(list.getOperations());
    } else if (select.getClass() == ParenthesedSelect.class) {
      known = new ParenthesedSelect().withSelect(((ParenthesedSelect) select).getSelect());
      known.setAlias(select.getAlias());
    } else {
      throw keyword(select, "")
          .unsupported("a query that starts with '" + keyword(select, "").text() + "'");
    }
    known.setWithItemsList(select.getWithItemsList());
    known.setOrderByElements(select.getOrderByElements());
    if (!known.toString().equals(select.toString())) {
      throw keyword(select, "").unsupported("a clause of this query");
    }
  }

  private Select known(PlainSelect select) {
    Phrase whole = tree.at(select);
    for (int i = 1; i < whole.size(); i++) {
      if (whole.tokens().get(i).is("over") && whole.tokens().get(i - 1).is(")")) {
        throw whole.slice(i, i + 1).unsupported("a window function");
      }
    }
    refuse(select.getQualify(), select, "QUALIFY");
    refuse(select.getWindowDefinitions(), select, "WINDOW");
    refuse(select.getTop(), select, "TOP");
    if (select.getDistinct() != null && select.getDistinct().getOnSelectItems() != null) {
      throw keyword(select, "distinct").unsupported("DISTINCT ON");
    }
    GroupByElement groupBy = select.getGroupBy();
    if (groupBy != null && (groupBy.isMysqlWithRollup() || !groupBy.getGroupingSets().isEmpty())) {
      throw keyword(select, "group").unsupported("a grouping set");
    }
    PlainSelect known = new PlainSelect();
    known.setDistinct(select.getDistinct() == null ? null : new Distinct());
    known.setSelectItems(select.getSelectItems());
    known.setFromItem(select.getFromItem());
    known.setJoins(select.getJoins());
    known.setWhere(select.getWhere());
    known.setGroupByElement(groupBy);
    known.setHaving(select.getHaving());
    return known;
  }

  void check(FromItem item) {
    if (item.getPivot() != null || item.getUnPivot() != null) {
      throw tree.at(item).unsupported("PIVOT");
    } else if (item.getSampleClause() != null) {
      throw tree.at(item).unsupported("TABLESAMPLE");
    } else if (item instanceof Table table && table.getName().contains("@")) {
      throw tree.at(item).unsupported("a database link");
    }
    // The library takes the first word of DuckDB's special joins for an alias.
    if (item.getAlias() != null && item.getAlias().getName().matches("(?i)anti|asof|positional")) {
      throw tree.at(item).unsupported("the " + item.getAlias().getName() + " join");
    }
  }

  void check(Join join) {
    boolean sided = join.isLeft() || join.isRight() || join.isFull();
    if (join.isSemi() || join.isApply() || join.isWindowJoin() || (join.isOuter() && !sided)) {
      throw tree.at(join).unsupported("this sort of join");
    } else if (join.getOnExpressions().size() > 1) {
      throw tree.at(join).unsupported("a nested join without parentheses");
    }
  }

  private void refuse(@Nullable Object clause, Select select, String name) {
    if (clause != null) {
      throw keyword(select, name).unsupported(name);
    }
  }

  /** The last use of a keyword in a query, or else the query's first token. */
  private Phrase keyword(Select select, String keyword) {
    Phrase whole = tree.at(select);
    List<Token> tokens = whole.tokens();
    Optional<Token> last =
        tokens.stream()
            .filter(token -> !keyword.isEmpty() && token.keyword().equalsIgnoreCase(keyword))
            .reduce((first, second) -> second);
    return new Phrase(whole.source(), List.of(last.orElse(tokens.get(0))));
  }
}
