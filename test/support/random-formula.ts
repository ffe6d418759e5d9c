/** The text of a formula with `size` operators, every operand in brackets. */
export function randomFormula(random, atoms, size, { next = true, past = false } = {}) {
  if (size <= 0) return random.chance(0.04) ? random.pick(["true", "false"]) : random.pick(atoms);
  const part = (partSize) => `(${randomFormula(random, atoms, partSize, { next, past })})`;
  if (past && random.chance(0.35)) {
    const left = random.between(0, size - 1);
    return random.chance(0.6)
      ? `${random.pick(["O", "H", ...(next ? ["Y", "Z"] : [])])} ${part(size - 1)}`
      : `${part(left)} ${random.pick(["S", "T"])} ${part(size - 1 - left)}`;
  }
  if (random.chance(0.5)) {
    return `${random.pick(["!", "G", "F", "G", "F", "G F", "F G", ...(next ? ["X", "X"] : [])])} ${part(size - 1)}`;
  }
  const left = random.between(0, size - 1);
  const operator = random.pick(["&&", "&&", "||", "||", "->", "<->", "U", "U", "R", "W", "M"]);
  return `${part(left)} ${operator} ${part(size - 1 - left)}`;
}
