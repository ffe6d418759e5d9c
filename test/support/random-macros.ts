/** Macro text that ends, and that GNU m4 reads without a complaint. A macro calls only earlier ones. */
export function randomMacroText(random) {
  const OPERATORS = "+ - * & | ^ == != < <= > >= && ||".split(" ");
  const sum = (depth) =>
    depth === 0
      ? random.pick(["0", "1", "7", "010", "0x1f", "2147483647"])
      : random.oneOf(
          () => `${sum(depth - 1)} ${random.pick(OPERATORS)} ${sum(depth - 1)}`,
          () => `${random.pick(["-", "!", "~"])}(${sum(depth - 1)})`,
          () => `(${sum(depth - 1)}) ${random.pick(["/ 3", "% 5", "<< 2", ">> 1", "** 3"])}`,
        );
  const text = (depth, known) =>
    random.list(0, 3, () => part(depth, known)).join(random.pick([" ", "`'", "\n"]));
  const list = (depth, known, least, most) =>
    random.list(least, most, () => text(depth, known)).join(", ");
  const part = (depth, known) =>
    depth === 0
      ? random.pick([
          "a",
          "b",
          "12",
          "(p, q)",
          "$1",
          "$2",
          "$#",
          "`x, y'",
          "/ ",
          "// c `\n",
          "len ",
        ])
      : random.oneOf(
          () => part(0, known),
          () => `\`${text(depth - 1, known).replaceAll("// c `", "// c")}'`,
          () =>
            known > 0 ? `m${random.between(0, known - 1)}(${list(depth - 1, known, 1, 3)})` : "z",
          () => `ifelse(${part(0, 0)}, ${part(0, 0)}, ${list(depth - 1, known, 1, 2)})`,
          () => `ifelse(a, b, 1, a, ${random.pick(["a", "b"])}, 2${random.pick(["", ", 3"])})`,
          () => `ifdef(\`m${random.between(0, 3)}', ${list(depth - 1, known, 1, 2)})`,
          () => `shift(${list(depth - 1, known, 1, 3)})`,
          () => `eval(${sum(2)}${random.pick(["", "", ", 16", ", 2, 9"])})`,
          () => `${random.pick(["incr", "decr"])}(${random.between(0, 9)})`,
          () => `len(${part(0, 0)})`,
          () => `index(abcab, ${random.pick(["b", "ca", "z"])})`,
          () => `substr(abcdef, ${random.between(0, 7)}${random.pick(["", ", 2", ", 9"])})`,
        );
  const body = (known) =>
    `${text(2, known).replaceAll("// c `", "// c")} ${random.pick(["", "$*", "$@", "`$0'"])}`;
  const statement = () =>
    random.oneOf(
      () => text(3, 4),
      () => text(3, 4),
      () => `divert(${random.between(-1, 2)})`,
      () => random.pick(["undivert(1)", "undivert", "divnum", "dnl gone"]),
      () => `${random.pick(["popdef", "undefine"])}(\`m${random.between(0, 3)}')`,
      () => `pushdef(\`m1', \`${body(1)}')`,
    );
  return `${[...random.list(4, 4, (i) => `define(\`m${i}', \`${body(i)}')`), ...random.list(3, 9, statement)].join("\n")}\n`;
}
