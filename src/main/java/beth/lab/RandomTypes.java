package beth.lab;

import static beth.nrc.Type.AtomType.ATOM;
import static beth.nrc.Type.AtomType.INT;
import static beth.nrc.Type.AtomType.NUMBER;
import static beth.nrc.Type.AtomType.STRING;

import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import beth.nrc.Type.SetType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Random types over one or two kinds of atom, so that most columns can be joined. */
public final class RandomTypes {
  private static final List<List<Type>> PALETTES =
      List.of(
          List.of(ATOM),
          List.of(ATOM),
          List.of(ATOM),
          List.of(INT),
          List.of(INT),
          List.of(STRING),
          List.of(ATOM, INT),
          List.of(ATOM, STRING));

  private static final List<List<Type>> NUMERIC =
      List.of(
          List.of(INT),
          List.of(NUMBER),
          List.of(INT, NUMBER),
          List.of(ATOM, INT),
          List.of(STRING, NUMBER));

  private final Dice dice;
  private final List<Type> atoms;

  public RandomTypes(Dice dice) {
    this(dice, false);
  }

  /** If {@code numeric}, some of the atoms are always numbers. */
  RandomTypes(Dice dice, boolean numeric) {
    this.dice = dice;
    this.atoms = dice.pick(numeric ? NUMERIC : PALETTES);
  }

  public Type atom() {
    return dice.pick(atoms);
  }

  /** A set with at most {@code depth} further levels of sets inside, {@code Bool} aside. */
  public Type set(int depth) {
    if (dice.percent(65)) {
      return new SetType(row(dice.between(2, 3), depth));
    }
    return new SetType(depth > 0 && dice.percent(40) ? set(depth - 1) : atom());
  }

  /** A record or a tuple whose first field is an atom. */
  public RecordType row(int width, int depth) {
    boolean tuple = dice.percent(30);
    Map<String, Type> fields = new LinkedHashMap<>();
    for (int i = 0; i < width; i++) {
      fields.put(label(i, tuple), i == 0 ? atom() : field(depth));
    }
    return new RecordType(fields);
  }

  static String label(int position, boolean tuple) {
    return tuple ? Integer.toString(position + 1) : Character.toString('a' + position);
  }

  private Type field(int depth) {
    if (depth > 0 && dice.percent(50)) {
      return set(depth - 1);
    } else if (dice.percent(15)) {
      return SetType.BOOL;
    }
    return dice.percent(4) ? row(2, 0) : atom();
  }
}
