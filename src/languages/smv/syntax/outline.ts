import type { Heading } from "../../../text/symbols.js";
import type { ModuleSyntax, Statement } from "./tree.js";

export function headingOf({ name, statements }: ModuleSyntax): Heading {
  return { name, kind: "module", parts: statements.flatMap(headingsOf) };
}

function headingsOf(statement: Statement): Heading[] {
  switch (statement.kind) {
    case "variable":
    case "definition": {
      const kind = statement.kind === "variable" ? "variable" : "function";
      return statement.name.kind === "name" ? [{ name: statement.name.token, kind }] : [];
    }
    case "specification":
    case "computation":
      return [{ name: statement.name ?? statement.section, kind: "property" }];
    default:
      return [];
  }
}
