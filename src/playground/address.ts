// A draft as the fragment of an address, which no server sees.

import { EMPTY, type Draft } from "./draft.js";

const PREFIX = "#draft=";
/** A short address could unpack to gigabytes. */
const MOST_BYTES = 2 ** 25;

export async function fragmentOf(draft: Draft): Promise<string> {
  const packed = new Blob([JSON.stringify(draft)])
    .stream()
    .pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Nothing, if it is damaged. */
export async function draftIn(fragment: string): Promise<Draft | undefined> {
  try {
    if (!fragment.startsWith(PREFIX)) return undefined;
    const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    let size = 0;
    const limited = new TransformStream<Uint8Array, Uint8Array>({
      transform: (chunk, next) =>
        (size += chunk.length) > MOST_BYTES ? next.error() : next.enqueue(chunk),
    });
    const bytes = new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]);
    const stream = bytes
      .stream()
      .pipeThrough(new DecompressionStream("deflate-raw"))
      .pipeThrough(limited);
    return draftOf((await new Response(stream).json()) as Fields);
  } catch {
    return undefined;
  }
}

const KEY = "dve-check draft";

/** The address lags behind the typing, so a reload prefers this copy. A browser may refuse to store it. */
export function keepForReload(draft: Draft): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(draft));
  } catch {
    // The address still has it.
  }
}

export function draftBeforeReload(): Draft | undefined {
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  try {
    return navigation.type === "reload"
      ? draftOf(JSON.parse(sessionStorage.getItem(KEY) ?? "") as Fields)
      : undefined;
  } catch {
    return undefined;
  }
}

type Fields = Readonly<Record<string, unknown>>;

/** Only the known fields are read, and each only with its own type. */
function draftOf(given: Fields): Draft {
  const fields = (Object.keys(EMPTY) as (keyof Draft)[]).filter(
    (name) => typeof given[name] === typeof EMPTY[name],
  );
  return { ...EMPTY, ...Object.fromEntries(fields.map((name) => [name, given[name]])) };
}
