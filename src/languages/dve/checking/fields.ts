// The fields of records. A type keeps only their names, and an editor needs their places too.

import { showType, type RecordType } from "../../../model/types.js";
import { refuse } from "../../../text/diagnostics.js";
import { suggestion } from "../../../text/suggestion.js";
import { symbolListener } from "../../../text/symbols.js";
import type { Token } from "../../../text/syntax/scanner.js";

type Field = RecordType["fields"][number];

const declarations = new WeakMap<Field, Token>();

export function declareField(name: Token, type: Field["type"]): Field {
  const field = { name: name.text, type };
  declarations.set(field, name);
  symbolListener?.declare(name, () => ({
    kind: "field",
    text: `field ${name.text}: ${showType(type)}`,
  }));
  return field;
}

/** Its position. */
export function fieldNamed(name: Token, record: RecordType): number {
  const names = record.fields.map((each) => each.name);
  const position = names.indexOf(name.text);
  if (position < 0)
    refuse(name, `${showType(record)} has no field "${name.text}"${suggestion(name.text, names)}`);
  symbolListener?.use(name, () => declarations.get(record.fields[position]));
  return position;
}
