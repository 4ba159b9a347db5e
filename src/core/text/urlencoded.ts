import { partOf } from '../values/strings';
import { Verbatim } from './markers';

/** A key with its value. A key that came without an equals sign has none. */
export type Pair = readonly [key: string, value: unknown];

/** Undoes percent-encoding. It throws, or gives undefined, for bytes that are no text. */
export type PercentDecoder = (text: string) => string | undefined;

const STRAY_PERCENT = /%(?![0-9a-f]{2})/gi;
const UTF16_ESCAPE = /%u([0-9a-f]{4})/i;

// A percent sign that starts no escape stands for itself, as it does in a browser.
const decodeUtf8: PercentDecoder = (text) => decodeURIComponent(text.replace(STRAY_PERCENT, '%25'));

function decodeComponent(encoded: string, decode: PercentDecoder): string | undefined {
  const text = encoded.includes('+') ? encoded.replaceAll('+', ' ') : encoded;
  if (!text.includes('%')) return text;
  try {
    // Old .NET and JavaScript clients write %u00E9. Splitting puts those digits at the odd places.
    const pieces = text
      .split(UTF16_ESCAPE)
      .map((piece, index) =>
        index % 2 ? String.fromCharCode(parseInt(piece, 16)) : decode(piece),
      );
    return pieces.includes(undefined) ? undefined : pieces.join('');
  } catch {
    return undefined;
  }
}

function decodeValue(encoded: string, decode: PercentDecoder, keepsCommas: boolean): unknown {
  const text = decodeComponent(encoded, decode);
  if (
    text === undefined ||
    !keepsCommas ||
    !encoded.includes(',') ||
    !/%(?:u00)?2c/i.test(encoded)
  ) {
    return text;
  }
  return new Verbatim(
    text,
    encoded.split(',').map((item) => decodeComponent(item, decode) ?? item),
  );
}

/**
 * The pairs of a query or a form, or the reason that there are none. It never cuts silently.
 * `keepsCommas` keeps a value's literal commas apart from its encoded ones.
 */
export function parsePairs(
  text: string,
  maxPairs: number,
  decode: PercentDecoder = decodeUtf8,
  keepsCommas = false,
): Pair[] | 'too many' | 'not text' {
  const pairs: Pair[] = [];
  for (let start = 0, end: number; start < text.length; start = end + 1) {
    end = text.indexOf('&', start);
    if (end < 0) end = text.length;
    if (end === start) continue;
    if (pairs.length === maxPairs) return 'too many';
    const part = partOf(text, text.slice(start, end));
    const equals = part.indexOf('=');
    const key = decodeComponent(equals < 0 ? part : part.slice(0, equals), decode);
    const value = equals < 0 ? undefined : decodeValue(part.slice(equals + 1), decode, keepsCommas);
    if (key === undefined || (equals >= 0 && value === undefined)) return 'not text';
    pairs.push([key, value]);
  }
  return pairs;
}
