// The library's messages name the flags of the command. The page has controls for some of them.

const CONTROLS = new Map(
  Object.entries({
    "--deadlock": "the box Deadlocks",
    "--assertions": "the box Assertions",
    "--fairness": "the list of fairness",
    "--fair-when": "a fairness condition",
    "--ltl-file": "the box of properties",
    "-D": "the parameter",
  }),
);
const FLAG = String.raw`(?<=[ (])(?:--[a-z][a-z-]+|-D\b)`;
/** Brackets, or a clause after a semicolon or a comma. */
const ADVICE = new RegExp(
  String.raw` \([^()]*${FLAG}[^()]*\)|;[^;]*${FLAG}[^;]*|,[^,;]*${FLAG}[^,;]*`,
  "g",
);

/** Advice about any other flag is left out. */
export function forThePage(message: string): string {
  return message
    .replace(new RegExp(FLAG, "g"), (flag) => CONTROLS.get(flag) ?? flag)
    .replace(ADVICE, "");
}
