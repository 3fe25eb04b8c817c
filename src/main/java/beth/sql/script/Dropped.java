package beth.sql.script;

/** A view or a constraint went with something that it rested on. */
final class Dropped extends RuntimeException {
  private static final long serialVersionUID = 1;

  Dropped() {
    super(null, null, false, false);
  }
}
