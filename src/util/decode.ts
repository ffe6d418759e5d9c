/** The characters of Windows-1252 at 0x80 to 0x9f; some versions of Node decode it as Latin-1. */
const WINDOWS_PUNCTUATION = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";
const SNIFFED_BYTES = 512;

/**
 * The text of a file, however an editor saved it. Outside comments a model is ASCII, so to guess the
 * wrong code page changes no result.
 */
export function decode(bytes: Uint8Array): string {
  // DOS editors end a file with Ctrl-Z; joining files leaves byte-order marks inside.
  // eslint-disable-next-line no-control-regex
  return decodeWhole(bytes).replace(/\ufeff|\u001a$/g, "");
}

function decodeWhole(bytes: Uint8Array): string {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, i) => bytes[i] === byte);
  if (startsWith(0xff, 0xfe, 0, 0)) return utf32(bytes, true);
  if (startsWith(0, 0, 0xfe, 0xff)) return utf32(bytes, false);
  const pairs = bytes.subarray(0, bytes.length & ~1);
  if (startsWith(0xff, 0xfe) || isMostlyZero(bytes, 1))
    return new TextDecoder("utf-16le").decode(pairs);
  if (startsWith(0xfe, 0xff) || isMostlyZero(bytes, 0))
    return new TextDecoder("utf-16be").decode(pairs);
  // Line by line, since a file may have been through two editors.
  return (
    utf8(bytes) ??
    linesOf(bytes)
      .map((line) => utf8(line) ?? windows1252(line))
      .join("")
  );
}

function utf8(bytes: Uint8Array): string | undefined {
  const text = new TextDecoder().decode(bytes);
  return text.includes("\ufffd") ? undefined : text;
}

function windows1252(bytes: Uint8Array): string {
  return Array.from(
    bytes,
    (byte) => WINDOWS_PUNCTUATION[byte - 0x80] ?? String.fromCharCode(byte),
  ).join("");
}

/** Each with its end. */
function linesOf(bytes: Uint8Array): Uint8Array[] {
  const ends = [0];
  for (const [i, byte] of bytes.entries()) if (byte === 0x0a || byte === 0x0d) ends.push(i + 1);
  return ends.map((start, i) => bytes.subarray(start, ends[i + 1]));
}

/** In UTF-16 every other byte of ASCII text is zero. */
function isMostlyZero(bytes: Uint8Array, parity: number): boolean {
  const half = bytes.subarray(0, SNIFFED_BYTES).filter((_, i) => i % 2 === parity);
  return half.filter((byte) => byte === 0).length > half.length / 4;
}

function utf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length >> 2 }, (_, i) => {
    const code = words.getUint32(4 * i, isLittleEndian);
    return code > 0x10ffff ? "\ufffd" : String.fromCodePoint(code);
  }).join("");
}
