package beth.rewrite.refute;

import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Relation;
import beth.sql.SqlType;
import beth.sql.eval.SqlValues;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/**
 * One small random change to a table. Many keep some summary of it: a swap keeps each column's
 * values, a transfer or a split keeps a sum, and doubling keeps an average.
 */
final class Mutation {
  private final DatabaseGenerator generator;
  private final Random random;
  private final DatabaseDraft draft;
  private final Relation table;
  private final List<Integer> read;
  private final int row;

  /** Prepares a change to a table that has rows. */
  Mutation(DatabaseGenerator generator, DatabaseDraft draft, Relation table) {
    this.generator = generator;
    this.random = generator.random();
    this.draft = draft;
    this.table = table;
    this.read = generator.shape(table).read();
    this.row = random.nextInt(draft.rows(table).size());
  }

  void apply() {
    if (read.isEmpty()) {
      copy();
      return;
    }
    int column = generator.column(table);
    int other =
        (row + 1 + random.nextInt(Math.max(1, draft.rows(table).size() - 1)))
            % draft.rows(table).size();
    switch (random.nextInt(18)) {
      case 0, 1, 2, 3 -> redraw(row, column);
      case 4 -> shift(column);
      case 5 -> copy();
      case 6, 7 -> redraw(copy(), column);
      case 8, 9 -> swap(row, column, other, column);
      case 10 -> transfer(row, column, other, column);
      case 11 -> acrossColumns(column, generator.column(table));
      case 12 -> split(column);
      case 13 -> doubleGroup(column);
      case 14 -> replaceAll(column);
      case 15 -> exchange(cell(row, column), cell(other, column), column);
      case 16 -> checker();
      default -> blank(copy(), column);
    }
  }

  private SqlType type(int column) {
    return table.columns().get(column).type();
  }

  private Datum cell(int at, int column) {
    return draft.rows(table).get(at).get(column);
  }

  private int copy() {
    draft.add(table, draft.rows(table).get(row));
    return draft.rows(table).size() - 1;
  }

  private void redraw(int at, int column) {
    Datum value = cell(at, column);
    for (int tries = 0; tries < 4 && value.equals(cell(at, column)); tries++) {
      value = draft.draw(table.columns().get(column));
    }
    draft.set(table, at, column, value);
  }

  /** Moves a cell a little, or all the row's cells of its type, which keeps their differences. */
  private void shift(int column) {
    boolean all = random.nextInt(3) == 0;
    int steps = (random.nextBoolean() ? 1 : -1) * (all ? 1 << random.nextInt(9) : 1);
    for (int i : read) {
      if (i == column || (all && type(i).equals(type(column)) && random.nextInt(4) > 0)) {
        NearbyValues.moved(cell(row, i), type(i), steps)
            .ifPresent(value -> draft.set(table, row, i, value));
      }
    }
  }

  private void swap(int first, int firstColumn, int second, int secondColumn) {
    Optional<Datum> there = SqlValues.stored(cell(first, firstColumn), type(secondColumn));
    Optional<Datum> here = SqlValues.stored(cell(second, secondColumn), type(firstColumn));
    if (here.isPresent() && there.isPresent()) {
      draft.set(table, first, firstColumn, here.get());
      draft.set(table, second, secondColumn, there.get());
    }
  }

  private void acrossColumns(int column, int other) {
    if (NearbyValues.isNumber(type(column)) && random.nextBoolean()) {
      transfer(row, column, row, other);
    } else if (NearbyValues.alike(type(column), type(other))) {
      swap(row, column, row, other);
    }
  }

  private Optional<BigDecimal> amount(int at, int column) {
    return NearbyValues.amount(cell(at, column), type(column));
  }

  private void setAmount(int at, int column, BigDecimal amount) {
    NearbyValues.number(amount, type(column))
        .ifPresent(value -> draft.set(table, at, column, value));
  }

  /** Moves one, or else as much as gives the first cell a value of its pool. */
  private void transfer(int from, int fromColumn, int to, int toColumn) {
    Optional<BigDecimal> source = amount(from, fromColumn);
    if (source.isPresent() && amount(to, toColumn).isPresent()) {
      Datum drawn = generator.pools().draw(table.columns().get(fromColumn));
      BigDecimal moved =
          NearbyValues.amount(drawn, type(fromColumn))
              .filter(unused -> random.nextBoolean())
              .map(source.get()::subtract)
              .orElse(BigDecimal.ONE);
      setAmount(from, fromColumn, source.get().subtract(moved));
      setAmount(to, toColumn, amount(to, toColumn).orElseThrow().add(moved));
    }
  }

  /** Shares some amounts of a row with a copy of it. */
  private void split(int column) {
    int copy = copy();
    for (int shared : someAmounts(column)) {
      setAmount(copy, shared, BigDecimal.ZERO);
      transfer(row, shared, copy, shared);
    }
  }

  /** Makes a row count for nothing in some sums or counts. */
  private void blank(int at, int column) {
    boolean zero = random.nextBoolean();
    for (int blanked : someAmounts(column)) {
      if (zero || generator.shape(table).required().contains(blanked)) {
        setAmount(at, blanked, BigDecimal.ZERO);
      } else {
        draft.set(table, at, blanked, Datum.Null.VALUE);
      }
    }
  }

  private List<Integer> someAmounts(int column) {
    boolean alone = random.nextBoolean();
    return read.stream()
        .filter(
            i ->
                amount(row, i).isPresent()
                    && (i == column
                        || (!alone
                            && (generator.isSummed(table.columns().get(i))
                                || random.nextInt(4) == 0))))
        .toList();
  }

  /** Copies the rows that share a value, with that value or with a new one. */
  private void doubleGroup(int column) {
    Datum key = cell(row, column);
    Datum next = key.isNull() || random.nextBoolean() ? key : draft.unused(table, column, key);
    for (List<Datum> member : List.copyOf(draft.rows(table))) {
      if (member.get(column).equals(key)) {
        draft.add(table, member);
        draft.set(table, draft.rows(table).size() - 1, column, next);
      }
    }
  }

  private void exchange(Datum first, Datum second, int column) {
    for (int i = 0; i < draft.rows(table).size(); i++) {
      if (cell(i, column).equals(first) || cell(i, column).equals(second)) {
        draft.set(table, i, column, cell(i, column).equals(first) ? second : first);
      }
    }
  }

  /** Adds every other cell of a cube, whose margins are then those of the remaining cells. */
  private void checker() {
    List<Integer> axes = new ArrayList<>(read);
    Collections.shuffle(axes, random);
    axes.sort(Comparator.comparing(axis -> generator.isSummed(table.columns().get(axis))));
    int count = Math.min(axes.size(), 2 + random.nextInt(5) / 2);
    List<Datum> far =
        axes.stream()
            .limit(count)
            .map(
                axis ->
                    draft.unused(table, axis, generator.pools().draw(table.columns().get(axis))))
            .toList();
    for (int corner = 1; corner < 1 << count; corner++) {
      if (Integer.bitCount(corner) % 2 == 0) {
        int added = copy();
        BitSet.valueOf(new long[] {corner}).stream()
            .forEach(i -> draft.set(table, added, axes.get(i), far.get(i)));
      }
    }
  }

  /** Replaces a value wherever the columns of its class hold it, so that joins survive. */
  private void replaceAll(int column) {
    Datum old = cell(row, column);
    Datum value = draft.unused(table, column, generator.pools().draw(table.columns().get(column)));
    for (Column peer : generator.pools().peers(table.columns().get(column))) {
      Relation owner = generator.shape(peer).table();
      int position = owner.columns().indexOf(peer);
      Optional<Datum> stored = SqlValues.stored(value, peer.type());
      for (int i = 0; stored.isPresent() && i < draft.rows(owner).size(); i++) {
        if (draft.rows(owner).get(i).get(position).equals(old)) {
          draft.set(owner, i, position, stored.get());
        }
      }
    }
  }

  /** Copies a row until there are so many, with values of their own in some columns. */
  void grow(int rows) {
    int share = 1 + random.nextInt(4);
    List<Integer> varied = read.stream().filter(unused -> random.nextInt(4) < share - 1).toList();
    for (int i = 1; i < rows; i++) {
      List<Datum> added = new ArrayList<>(draft.rows(table).get(row));
      for (int column : varied) {
        NearbyValues.moved(added.get(column), type(column), i)
            .ifPresent(value -> added.set(column, value));
      }
      draft.add(table, added);
    }
  }
}
