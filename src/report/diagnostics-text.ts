import type { Diagnostic } from "../index.js";
import { printable, type Paint } from "./style.js";

export function diagnosticText(
  severity: "error" | "warning",
  diagnostic: Diagnostic,
  paint: Paint,
): string {
  const { message, file, line, column, excerpt } = diagnostic;
  const colour = severity === "error" ? "red" : "yellow";
  const place = [file ?? "dve-check", line, column].filter((part) => part !== undefined).join(":");
  const head = `${paint("bold", `${printable(place)}:`)} ${paint(colour, `${severity}:`)} ${printable(message)}\n`;
  if (!excerpt) return head;
  const indent = excerpt.text.slice(0, excerpt.caret).replace(/[^\t]/g, " ");
  return `${head}  ${printable(excerpt.text)}\n  ${indent}${paint(colour, "^")}\n`;
}
