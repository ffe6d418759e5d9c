/** The characters of Windows-1252 at 0x80 to 0x9f; some versions of Node decode it as Latin-1. */
const WINDOWS_PUNCTUATION = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";
const SNIFFED_BYTES = 512;

/**
 * The text of a file, however an editor saved it. Outside comments a model is ASCII, so to guess the
 * wrong code page changes no result.
 */
export function decode(bytes: Buffer): string {
  // DOS editors end a file with Ctrl-Z; joining files leaves byte-order marks inside.
  // eslint-disable-next-line no-control-regex
  return decodeWhole(bytes).replace(/\ufeff|\u001a$/g, "");
}

function decodeWhole(bytes: Buffer): string {
  const start = bytes.toString("hex", 0, 4);
  if (start === "fffe0000" || start === "0000feff") return utf32(bytes, start === "fffe0000");
  if (start.startsWith("fffe") || isMostlyZero(bytes, 1)) return bytes.toString("utf16le");
  if (start.startsWith("feff") || isMostlyZero(bytes, 0))
    return Buffer.from(bytes.subarray(0, bytes.length & ~1))
      .swap16()
      .toString("utf16le");
  // Line by line, since a file may have been through two editors.
  const text = bytes.toString("utf8");
  return text.includes("\ufffd") ? bytes.toString("latin1").replace(/[^\r\n]+/g, decodeLine) : text;
}

function decodeLine(latin1: string): string {
  const utf8 = Buffer.from(latin1, "latin1").toString("utf8");
  if (!utf8.includes("\ufffd")) return utf8;
  return latin1.replace(
    /[\u0080-\u009f]/g,
    (character) => WINDOWS_PUNCTUATION[character.charCodeAt(0) - 0x80],
  );
}

/** In UTF-16 every other byte of ASCII text is zero. */
function isMostlyZero(bytes: Buffer, parity: number): boolean {
  const half = bytes.subarray(0, SNIFFED_BYTES).filter((_, i) => i % 2 === parity);
  return half.filter((byte) => byte === 0).length > half.length / 4;
}

function utf32(bytes: Buffer, isLittleEndian: boolean): string {
  return Array.from({ length: bytes.length >> 2 }, (_, i) => {
    const code = isLittleEndian ? bytes.readUInt32LE(4 * i) : bytes.readUInt32BE(4 * i);
    return code > 0x10ffff ? "\ufffd" : String.fromCodePoint(code);
  }).join("");
}
