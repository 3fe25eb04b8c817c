package beth.interpret;

import beth.logic.Formula;
import beth.logic.Query.Generator;
import java.util.List;

/**
 * One way to be a member of a set: each match of the generators that meets the condition gives the
 * member whose leaves are the head. Generators range over sets of the input alone.
 */
public record Clause(List<Generator> generators, Formula condition, List<Part> head) {}
