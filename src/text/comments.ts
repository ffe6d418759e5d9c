/** The last one may lack its end. */
export const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

/** Blanks in place of comments keep every offset. */
export function withoutComments(text: string): string {
  return text.replace(COMMENT, (comment) => " ".repeat(comment.length));
}
