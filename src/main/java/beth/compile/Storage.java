package beth.compile;

/** Whose tables a query reads, which decides the SQL types of atoms and maps. */
public enum Storage {
  /** A user's, with the engine's own dates and maps, and arrays in any order. */
  NATIVE,

  /** Beth's, with every cell in canonical form, and dates and times as numbers. */
  FIXED,

  /** The same, with every number in the {@link NumberCode}. */
  CODED
}
