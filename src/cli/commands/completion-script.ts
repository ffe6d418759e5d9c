import { readdirSync } from "node:fs";
import type { OptionTable } from "../options/kinds.js";
import { type Command, COMMON_OPTIONS, nameOf } from "./command.js";

/** Scripts that users have installed ask with this flag, so it keeps its name. */
export const COMPLETION_FLAG = "--get-yargs-completions";

export const COMPLETION_SCRIPT = `if [ -n "\${ZSH_VERSION-}" ]; then
  autoload -U +X compinit bashcompinit
  type compdef >/dev/null || compinit
  bashcompinit
fi
_dve_check() {
  local word
  COMPREPLY=()
  while IFS= read -r word; do COMPREPLY+=("$word"); done \\
    < <(dve-check ${COMPLETION_FLAG} "\${COMP_WORDS[@]:0:$((COMP_CWORD + 1))}" 2>/dev/null)
}
complete -o default -o filenames -F _dve_check dve-check
`;

/** What the last of the words may become; the first is the program. With nothing, the shell offers files. */
export function completionsOf(
  [, ...typed]: readonly string[],
  commands: readonly Command[],
): string[] {
  // Bash makes the "=" of "--store=fast" a word of its own.
  const words = typed.filter((word) => word !== "=");
  if (typed.at(-1) === "=") words.push("");
  const current = words.pop() ?? "";
  const named = commands.find((each) => nameOf(each) === words[0]);
  const options: OptionTable = { ...(named ?? commands[0]).options, ...COMMON_OPTIONS, help: {} };
  const previous = Object.entries(options).find(([name, { alias }]) =>
    [name, alias].some((each) => flagOf(each) === words.at(-1)),
  );

  let candidates: readonly string[] = [];
  if (previous?.[1].requiresArg) candidates = previous[1].values ?? [];
  else if (current.startsWith("-")) {
    const negated = (named ?? commands[0]) === commands[0] ? ["no-por", "no-deadlock"] : [];
    candidates = [...Object.keys(options), ...negated].map(flagOf);
  } else if (words.length === 0) candidates = [...commands.map(nameOf), ...modelsBeside(current)];
  return candidates.filter((candidate) => candidate.startsWith(current));
}

function flagOf(name: unknown): string {
  return `${String(name).length === 1 ? "-" : "--"}${String(name)}`;
}

/** The models and the folders in the folder that a path names so far. */
function modelsBeside(path: string): string[] {
  const folder = path.slice(0, path.lastIndexOf("/") + 1);
  try {
    return readdirSync(folder || ".", { withFileTypes: true })
      .filter(
        (entry) => !entry.name.startsWith(".") && (!entry.isFile() || /\.m?dve$/i.test(entry.name)),
      )
      .map(({ name }) => folder + name);
  } catch {
    return [];
  }
}
