// The values of -D, and the warnings of those that change nothing.

import type { LoadOptions } from "../../interfaces/language.js";
import { InputError, type Diagnostic } from "../../text/input-error.js";
import { suggestion } from "../../text/suggestion.js";
import type { Expanded } from "./macros/expand.js";
import type { ReadModel } from "./read-model.js";

export function parametersOf({ parameters = {} }: LoadOptions): Map<string, string> {
  const wrong = Object.keys(parameters).find((name) => !/^[A-Za-z_]\w*$/.test(name));
  if (wrong !== undefined)
    throw new InputError([{ message: `"${wrong}" cannot be the name of a parameter` }]);
  return new Map(Object.entries(parameters).map(([name, value]) => [name, `${value}`]));
}

export function macroWarnings(
  file: string,
  { idleParameters, numbers, warnings }: Expanded,
): Diagnostic[] {
  return [...idleParameters]
    .map(([name, isRedefined]) =>
      idleParameter(
        file,
        name,
        isRedefined
          ? `the file defines it anew; write default(${name}, …) there`
          : `the model never uses that macro${suggestion(
              name,
              [...numbers.keys()].filter((each) => each !== name),
            )}`,
      ),
    )
    .concat(warnings);
}

export function idleConstants(
  file: string,
  parameters: ReadonlyMap<string, string>,
  { constantNames }: ReadModel,
): Diagnostic[] {
  return [...parameters.keys()]
    .filter((name) => !constantNames.has(name))
    .map((name) =>
      idleParameter(file, name, `the model has no such constant${suggestion(name, constantNames)}`),
    );
}

function idleParameter(file: string, name: string, cause: string): Diagnostic {
  return {
    message: `the parameter "${name}" changes nothing: ${cause}`,
    file,
    code: "unused-parameter",
  };
}
