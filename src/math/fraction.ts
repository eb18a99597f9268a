/**
 * The first value of a field that will hold fractions, where any would do.
 * Engines lay out a field that starts whole as an integer, and recompile its users when the first fraction arrives.
 * Hot code also returns fractions through such fields, since engines allocate those that cross a call.
 */
export const ANY_FRACTION = 0.5;
