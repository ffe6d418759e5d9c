// Each limit is far above anything in BEEM, and keeps time, memory and the call stack bounded.

/** Brackets inside brackets. */
export const MAX_NESTING = 256;

/** The same in NuSMV's dialect and the old one, whose files are often generated. */
export const MAX_SMV_NESTING = 100_000;

/** Operators inside operators. A run of one associative operator counts as a balanced tree. */
export const MAX_EXPRESSION_DEPTH = 600;

/** Operators and operands of one expression, with named propositions written out. */
export const MAX_EXPRESSION_SIZE = 1_000_000;

/** Scalars, array elements, locations and buffer cells in one state. */
export const MAX_STATE_VALUES = 65_536;

/** Characters in a file, and in what its macros expand to. */
export const MAX_TEXT_LENGTH = 2 ** 24;

/** Tokens in a text; and in what Ohm matches at once, for each of which it needs some kilobytes. */
export const MAX_TOKENS = 3_000_000;
export const MAX_TOKENS_IN_A_PIECE = 250_000;

/** Macro calls in the expansion or the arguments of macro calls. */
export const MAX_MACRO_DEPTH = 50_000;

/** Tokens that the macro expander reads and writes; 16 characters count as one more. */
export const MAX_MACRO_WORK = 4_000_000;

/** Pairs of a sending and a receiving transition that could meet. */
export const MAX_RENDEZVOUS_PAIRS = 250_000;

/** Bits of an SMV word. */
export const MAX_WORD_WIDTH = 1024;

/** Distinct operations in an SMV model, with all its instances written out. */
export const MAX_TERMS = 2_000_000;

/** The last step that a bounded temporal operator looks at. */
export const MAX_WINDOW = 10_000;

/** In an SML program, with its calls written out. */
export const MAX_SML_STATEMENTS = 100_000;
export const MAX_SML_SIGNALS = 2000;

/** Rounds and statements of the loops of a model in Cadence SMV. */
export const MAX_UNROLLED = 100_000;

/** In DVE: the members of a set's type; and the bindings of a transition, a quantifier or a loop. */
export const MAX_SET_MEMBERS = 4096;
export const MAX_BINDINGS = 65_536;

/** The initial states that `any` makes, and the instances of templates. */
export const MAX_INITIAL_STATES = 65_536;
export const MAX_INSTANCES = 20_000;

/** The bindings, calls and cells that unrolling a DVE model goes through. */
export const MAX_UNROLLING_WORK = 2_000_000;

/** Characters of the code that the explicit engine generates. A string has at most four times as many. */
export const MAX_CODE_LENGTH = 2 ** 27;
