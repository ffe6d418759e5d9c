/** Graphviz refuses a string of over 16,384 bytes, but joins several. Escaping may make a piece five times as long. */
const PIECE = /[^]{1,3000}/gu;

/** A string of Graphviz's language that shows the text as it is. */
export function quoted(text: string): string {
  return (text.replaceAll("\r\n", "\n").match(PIECE) ?? [""])
    .map((piece) => `"${escaped(piece)}"`)
    .join(" + ");
}

function escaped(text: string): string {
  return text
    .replace(/["\\]/g, "\\$&")
    .replaceAll("&", "&amp;")
    .replaceAll("\n", "\\n")
    .replace(/\p{Cc}/gu, " ");
}
