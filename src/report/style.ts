const CODES = { bold: 1, faint: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Colour = keyof typeof CODES;

/** Colours text on a terminal, and leaves it alone elsewhere. */
export type Paint = (colour: Colour, text: string) => string;

export const coloured: Paint = (colour, text) => `\u001b[${CODES[colour]}m${text}\u001b[0m`;
export const plain: Paint = (_, text) => text;

/** Not `toLocaleString`, which takes milliseconds to start. */
export function grouped(number: number | string): string {
  return `${number}`.replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(number: number | string, noun: string): string {
  return `${grouped(number)} ${noun}${`${number}` === "1" ? "" : "s"}`;
}

/** Users' text stays text: it cannot move the cursor or change colours. */
export function printable(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/[\u0000-\u0008\u000b-\u001f\u007f-\u009f]/g, "\ufffd");
}
