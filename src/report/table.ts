/** Rows in aligned columns: the first `leftAligned` ones flush left, and the others flush right. */
export function tableLines(
  rows: readonly (readonly string[])[],
  leftAligned: number = 1,
): string[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column].length), 0),
  );
  const cell = (text: string, column: number): string =>
    column < leftAligned ? text.padEnd(widths[column]) : text.padStart(widths[column]);
  return rows.map((row) => row.map(cell).join("  ").trimEnd());
}
