package beth.extract;

/** The half of a sequent that a hypothesis belongs to. */
public enum Side {
  LEFT,
  RIGHT;

  Side other() {
    return this == LEFT ? RIGHT : LEFT;
  }
}
