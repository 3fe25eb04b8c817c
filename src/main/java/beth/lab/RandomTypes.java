package beth.lab;

import static beth.nrc.Type.AtomType.ATOM;
import static beth.nrc.Type.AtomType.INT;
import static beth.nrc.Type.AtomType.NUMBER;
import static beth.nrc.Type.AtomType.STRING;

import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import beth.nrc.Type.SetType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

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
  private final boolean containers;
  private boolean twiceOptional;

  public RandomTypes(Dice dice) {
    this(dice, false, false);
  }

  /**
   * If {@code numeric}, some of the atoms are always numbers. With {@code containers}, there are
   * also times, and fields that are optional, lists or maps.
   */
  RandomTypes(Dice dice, boolean numeric, boolean containers) {
    this.dice = dice;
    this.containers = containers;
    List<Type> palette = new ArrayList<>(dice.pick(numeric ? NUMERIC : PALETTES));
    if (containers) {
      palette.add(dice.pick(List.of(INT, INT, STRING, STRING, AtomType.DATE, AtomType.TIMESTAMP)));
    }
    this.atoms = palette;
  }

  /** Whether some field so far may be missing as well as null, which a plain copy of it loses. */
  boolean hasTwiceOptional() {
    return twiceOptional;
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
    Set<String> omissible = new HashSet<>();
    for (int i = 0; i < width; i++) {
      Type field = i == 0 ? atom() : field(depth);
      if (containers && i > 0 && !tuple && dice.percent(15)) {
        twiceOptional |= field instanceof Type.OptionalType;
        field = new Type.OptionalType(field);
        omissible.add(label(i, false));
      }
      fields.put(label(i, tuple), field);
    }
    return new RecordType(fields, omissible);
  }

  static String label(int position, boolean tuple) {
    return tuple ? Integer.toString(position + 1) : Character.toString('a' + position);
  }

  private Type field(int depth) {
    if (containers && dice.percent(55)) {
      Type inner =
          depth > 0 && dice.percent(30)
              ? row(2, 0)
              : depth > 0 && dice.percent(25) ? field(depth - 1) : atom();
      return switch (dice.between(0, 9)) {
        case 0, 1, 2 -> new Type.ListType(inner);
        case 3 -> new Type.MapType(inner);
        case 4 -> dice.percent(50) ? Type.json() : Type.optional(SetType.BOOL);
        default -> Type.optional(inner);
      };
    } else if (depth > 0 && dice.percent(50)) {
      return set(depth - 1);
    } else if (dice.percent(15)) {
      return SetType.BOOL;
    }
    return dice.percent(4) ? row(2, 0) : atom();
  }
}
