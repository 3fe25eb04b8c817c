package beth.data;

/** What to make of a CSV file in which no line names the fields. */
public enum Header {
  /** Refuse it: its first line may be a header or may be data. */
  NAMES,
  /** Its first line is a header, and its columns are the fields in order. */
  SKIP,
  /** It has no header, and its columns are the fields in order. */
  NONE
}
