/** Macro text that ends, and that GNU m4 reads without a complaint. A macro calls only earlier ones. */
export function randomMacroText(random) {
  const OPERATORS = "+ - * & | ^ = == != < <= > >= && ||".split(" ");
  const sum = (depth) =>
    depth === 0
      ? random.pick(["0", "1", "7", "010", "0x1f", "0r3:12", "0r1:011", "2147483647"])
      : random.oneOf(
          () => `${sum(depth - 1)} ${random.pick(OPERATORS)} ${sum(depth - 1)}`,
          () => `${random.pick(["-", "!", "~"])}(${sum(depth - 1)})`,
          () => `(${sum(depth - 1)}) ${random.pick(["/ 3", "% 5", "<< 2", ">> 1", "** 3"])}`,
        );
  const subject = () => random.list(0, 8, () => random.pick([..."aabbc -."])).join("");
  const pattern = (depth) =>
    depth === 0
      ? random.pick(["a", "b", "ab", ".", "[ab]", "[^a]", "[a-c-]", "\\w", "\\W", "\\.", "(", "{"])
      : random.oneOf(
          () => pattern(0) + random.pick(["", "*", "+", "?"]),
          () => pattern(depth - 1) + pattern(depth - 1),
          () => `\\(${pattern(depth - 1)}\\|${pattern(depth - 1)}\\)${random.pick(["", "*", "+"])}`,
        );
  // GNU m4 itself goes wrong on an anchor inside a repeated group.
  const anchored = () =>
    random.pick(["", "", "^", "\\<", "\\b"]) + pattern(2) + random.pick(["", "", "$", "\\>"]);
  const format = () => {
    const [kinds, flags, values] = random.pick([
      ["di", "-+ 0", ["0", "7", "-42", "12345"]],
      ["uoxX", "-0#", ["0", "255", "-1"]],
      ["eEfgG", "-+ 0#", ["0", "2.5", "-0.125", "1234567.891", "1e-5", "100"]],
      ["s", "-", ["abc", "a"]],
    ]);
    const [width, precision] = [
      random.pick(["", "2", "9", "*"]),
      random.pick(["", "", ".0", ".2"]),
    ];
    const directive = `%${random.list(0, 2, () => random.pick([...flags])).join("")}${width}${precision}${random.pick([...kinds])}`;
    return `format(\`%c%%${directive}|', 65, ${width === "*" ? "-6, " : ""}${random.pick(values)})`;
  };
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
          () =>
            `translit(\`${subject()}', ${random.pick(["a-c", "ab", "c-a-", "a"])}${random.pick(["", ", A-C", ", xy", ", 9-0"])})`,
          () => `regexp(\`${subject()}', \`${anchored()}'${random.pick(["", ", `<\\&>'"])})`,
          () => `patsubst(\`${subject()}', \`${anchored()}'${random.pick(["", ", `<\\&>'"])})`,
          () => `patsubst(\`${subject()}', \`\\(\\w\\)\\([bc]+\\)\\1?', \`\\2\\\\\\1')`,
          format,
          format,
          () => `indir(\`${random.pick(["incr", "len", ...(known > 0 ? ["m0"] : [])])}', 12)`,
          () =>
            `builtin(\`${random.pick(["decr", "eval", "ifdef"])}', 12${random.pick(["", ", 3"])})`,
          () =>
            `defn(${random.list(1, 2, () => (known > 0 ? `\`m${random.between(0, known - 1)}'` : "z"))})`,
          () =>
            random.pick([
              "sysval ",
              "ifdef(`__gnu__', g)",
              "ifdef(`__unix__', u)",
              "__program__ ",
              "traceoff ",
              "eval(3, 1, 5)",
            ]),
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
      () => `m4wrap(\`${random.pick(["w m0(1) ", "m4wrap(`v')x "])}')`,
      () => "define(`put', defn(`define'))put(`n', __line__)n undefine(`n')",
      () =>
        `changequote(${random.pick(["<<, >>)<<m0 <<q>>>> shift(1, <<m1>>)", "[, ])[m0] defn([m0])", ")`incr(1)'"])}changequote()changequote`,
      () =>
        `changecom(${random.pick(["`/*', `*/')/* m0 * */ m0(1)", "`#')# m0\n"])}changecom(\`//')`,
      () => (random.chance(0.2) ? "m4exit " : ""),
    );
  return `${[...random.list(4, 4, (i) => `define(\`m${i}', \`${body(i)}')`), ...random.list(3, 9, statement)].join("\n")}\n`;
}
