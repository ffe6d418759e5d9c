/** A string of Graphviz's language that shows the text as it is. */
export function quoted(text: string): string {
  return `"${text
    .replace(/["\\]/g, "\\$&")
    .replaceAll("&", "&amp;")
    .replace(/\r?\n/g, "\\n")
    .replace(/\p{Cc}/gu, " ")}"`;
}
