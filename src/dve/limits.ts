// Each limit is far above anything in BEEM, and keeps time, memory and the call stack bounded.

/** Brackets inside brackets. */
export const MAX_NESTING = 256;

/** Operators inside operators. A run of one associative operator counts as a balanced tree. */
export const MAX_EXPRESSION_DEPTH = 600;

/** Operators and operands of one expression, with named propositions written out. */
export const MAX_EXPRESSION_SIZE = 1_000_000;

/** Scalars, array elements, locations and buffer cells in one state. */
export const MAX_STATE_VALUES = 65_536;
