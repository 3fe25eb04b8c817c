package beth.extract;

import beth.nrc.LimitExceeded;

/** Says why a valid proof gives no program. The language has less arithmetic than proofs have. */
final class Unwritable {
  private Unwritable() {}

  static LimitExceeded because(String need) {
    return new LimitExceeded(
        "the inputs determine the target, but a program from the proof would have to "
            + need
            + ", which the language cannot");
  }
}
