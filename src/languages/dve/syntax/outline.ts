import type { Heading } from "../../../text/symbols.js";
import type { GlobalSyntax, TypeSyntax } from "./tree.js";

/** Instances and transitions without a name have none. */
export function headingsOf(syntax: GlobalSyntax): Heading[] {
  if (syntax.kind === "instance" || syntax.kind === "loop") return [];
  const { name } = syntax;
  switch (syntax.kind) {
    case "process": {
      const parts = [
        ...syntax.declarations.flatMap(headingsOf),
        ...syntax.locations.map((name): Heading => ({ name, kind: "location" })),
        ...syntax.transitions.flatMap(({ name }): Heading[] =>
          name ? [{ name, kind: "transition" }] : [],
        ),
      ];
      return [{ name, kind: "process", parts }];
    }
    case "type":
      return [{ name, kind: "type", parts: partsOf(syntax.type) }];
    case "variable":
      return [{ name, kind: syntax.isConstant ? "constant" : "variable" }];
    case "expression":
    case "procedure":
      return [{ name, kind: "function" }];
    default:
      return [{ name, kind: syntax.kind }];
  }
}

function partsOf(type: TypeSyntax): Heading[] {
  if (type.kind === "enum") return type.names.map((name) => ({ name, kind: "enum value" }));
  return type.kind === "record" ? type.fields.map(({ name }) => ({ name, kind: "field" })) : [];
}
