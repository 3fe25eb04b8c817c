package beth.sql.script;

import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.Scalar.Comparator;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.read.SqlNames;
import beth.sql.read.SqlTokens;
import beth.sql.read.Typing;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a partition as a plain view: the rows of its parent that lie within its bounds. */
final class Partitions {
  private static final Pattern MODULUS = Pattern.compile("(?is).*\\bmodulus\\s+(\\d{1,6}).*");

  /** The keys from one value up to another, of which either may be missing. */
  private record Range(Optional<Scalar> from, Optional<Scalar> to) {}

  private final Snapshot snapshot;

  Partitions(Snapshot snapshot) {
    this.snapshot = snapshot;
  }

  /** Empty for another table, or for bounds that are not understood. */
  Optional<Relation> view(Declaration partition) {
    SchemaObject.Table table = partition.table().orElseThrow();
    if (table.bound().isEmpty() || table.parents().size() != 1) {
      return Optional.empty();
    }
    Declaration parent = snapshot.history.get(table.parents().get(0), snapshot.now).orElseThrow();
    return Diagnostics.attempt(
        table.bound().get().fragment(),
        () -> Optional.of(view(partition, parent)),
        unused -> Optional.empty());
  }

  private Relation view(Declaration partition, Declaration parent) {
    Plan.Scan scan = Plan.Scan.of(snapshot.relation(parent.id()));
    Scalar within =
        isDefault(partition)
            ? Typing.compare(
                snapshot.dialect,
                Comparator.DISTINCT,
                covered(parent, scan.columns()),
                Scalar.Literal.TRUE)
            : within(key(parent, scan.columns()), List.of(bound(partition)));
    List<Binding> outputs = new ArrayList<>();
    for (SchemaObject.Field field : partition.fields()) {
      Column column =
          SqlNames.find(snapshot.dialect, field.name(), scan.columns(), Column::name).stream()
              .findFirst()
              .orElseThrow(() -> new UnsupportedSql("the parent has no column " + field.name()));
      outputs.add(Binding.keep(column));
    }
    List<Column> columns = outputs.stream().map(output -> output.column().fresh()).toList();
    Plan rows = new Plan.Project(Algebra.filter(scan, within), outputs);
    return Relation.view(snapshot.path(partition), false, columns, rows);
  }

  /** What a row must meet for some partition to take it. Without partitions, none is assumed. */
  Scalar accepted(Declaration parent, List<Column> columns) {
    List<Declaration> partitions = snapshot.history.children(parent, snapshot.now);
    boolean complete = partitions.stream().allMatch(one -> modulus(one) == partitions.size());
    return complete || partitions.stream().anyMatch(Partitions::isDefault)
        ? Scalar.Literal.TRUE
        : covered(parent, columns);
  }

  private static int modulus(Declaration partition) {
    Matcher hash = MODULUS.matcher(bound(partition).fragment().text());
    return hash.matches() ? Integer.parseInt(hash.group(1)) : 0;
  }

  private Scalar covered(Declaration parent, List<Column> columns) {
    List<Excerpt> bounds =
        snapshot.history.children(parent, snapshot.now).stream()
            .filter(partition -> !isDefault(partition))
            .map(Partitions::bound)
            .toList();
    return within(key(parent, columns), bounds);
  }

  private static Excerpt bound(Declaration partition) {
    return SchemaAt.defined(partition, SchemaObject.Table.class)
        .bound()
        .orElseThrow(() -> new UnsupportedSql("a partitioned table with an heir is not supported"));
  }

  private static boolean isDefault(Declaration partition) {
    return bound(partition).fragment().text().equalsIgnoreCase("default");
  }

  private Scalar key(Declaration parent, List<Column> columns) {
    List<Excerpt> keys = SchemaAt.defined(parent, SchemaObject.Table.class).partitioning();
    if (keys.size() != 1) {
      throw new UnsupportedSql("partitioning by several keys is not supported");
    }
    return ExcerptReader.of(snapshot, parent, columns).key(keys.get(0));
  }

  /** A condition that is never NULL. Neighbouring ranges merge, so that it stays short. */
  private Scalar within(Scalar key, List<Excerpt> bounds) {
    List<Scalar> cases = new ArrayList<>();
    Map<Optional<Scalar>, Range> ranges = new LinkedHashMap<>();
    boolean takesNull = false;
    for (Excerpt bound : bounds) {
      SqlTokens tokens = SqlTokens.of(bound.fragment(), snapshot.dialect);
      Supplier<Optional<Scalar>> value = () -> value(tokens, bound, key.type());
      if (tokens.accept("for", "values", "in")) {
        for (Optional<Scalar> listed : tokens.group(value)) {
          takesNull |= listed.isEmpty();
          listed.ifPresent(v -> cases.add(compare(Comparator.EQUAL, key, v)));
        }
      } else if (tokens.accept("for", "values", "from")) {
        Optional<Scalar> from = tokens.group(value).get(0);
        tokens.expect("to");
        ranges.put(from, new Range(from, tokens.group(value).get(0)));
      } else {
        throw Diagnostics.unsupported(bound.fragment(), "partitioning by hash");
      }
    }
    for (Range range : merged(ranges)) {
      Stream<Scalar> from = range.from().map(v -> compare(Comparator.AT_LEAST, key, v)).stream();
      Stream<Scalar> to = range.to().map(v -> compare(Comparator.LESS, key, v)).stream();
      cases.add(Algebra.and(Stream.concat(from, to).toList()));
    }
    Scalar isNull = new Scalar.IsNull(key);
    if (takesNull) {
      return Algebra.or(List.of(isNull, Algebra.or(cases)));
    }
    Scalar present = key.nullable() ? new Scalar.Not(isNull) : Scalar.Literal.TRUE;
    return Algebra.and(List.of(present, Algebra.or(cases)));
  }

  private static List<Range> merged(Map<Optional<Scalar>, Range> byStart) {
    Set<Optional<Scalar>> ends =
        byStart.values().stream().map(Range::to).collect(Collectors.toSet());
    List<Range> merged = new ArrayList<>();
    for (Range first : List.copyOf(byStart.values())) {
      if (first.from().isEmpty() || !ends.contains(first.from())) {
        Range last = first;
        while (last.to().isPresent() && byStart.containsKey(last.to())) {
          last = byStart.remove(last.to());
        }
        merged.add(new Range(first.from(), last.to()));
      }
    }
    return merged;
  }

  private Scalar compare(Comparator comparator, Scalar key, Scalar value) {
    return Typing.compare(snapshot.dialect, comparator, key, value);
  }

  private Optional<Scalar> value(SqlTokens tokens, Excerpt bound, SqlType type) {
    if (tokens.accept("minvalue") || tokens.accept("maxvalue") || tokens.accept("null")) {
      return Optional.empty();
    }
    int mark = tokens.mark();
    while (!tokens.at(",") && !tokens.at(")") && !tokens.atEnd()) {
      tokens.skipGroup();
    }
    Excerpt value = new Excerpt(tokens.since(mark), bound.time(), bound.owner());
    return Optional.of(ExcerptReader.read(snapshot, value, List.of(), type));
  }
}
