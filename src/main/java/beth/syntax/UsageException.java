package beth.syntax;

/** What a command or a caller asks for is wrong, whatever the files hold. */
public final class UsageException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public UsageException(String message) {
    super(message);
  }
}
