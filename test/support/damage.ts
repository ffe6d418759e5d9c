const ODD = [
  ..."()[]{}`'\"\\$#,;:!?-><&|*/.=@\n\0→□“\u{1f600}",
  ..."-> 0 -1 255 99999999999 null __proto__ constructor true A E U X G".split(" "),
];

/** A text with a few tokens dropped, repeated or replaced, some of them by the `words`. */
export function damaged(random, text, words) {
  const tokens = text.match(/\w+|\s+|[^]/gu) ?? [];
  for (let edits = random.pick([1, 1, 1, 2, 5]); edits > 0; edits--) {
    const at = random.between(0, tokens.length);
    const kind = (token = "") =>
      /^\d/.test(token) ? /^\d/ : /^\w/.test(token) ? /^[a-z]/i : /^[^\w\s]/;
    random.oneOf(
      () => tokens.splice(at, random.pick([1, 1, 3, 1000])),
      () => tokens.splice(at, random.between(0, 1), random.pick([...ODD, ...words])),
      () =>
        tokens.splice(
          at,
          1,
          random.pick(tokens.filter((each) => kind(tokens[at]).test(each))) ?? "",
        ),
      () =>
        tokens.splice(
          at,
          0,
          tokens
            .slice(at, at + random.between(1, 9))
            .join("")
            .repeat(random.pick([1, 2, 700])),
        ),
    );
  }
  return tokens.join("");
}
