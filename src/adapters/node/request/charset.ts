import { isUtf8 } from 'node:buffer';
import type { FormCharset } from '../../../core/request/inputs';
import { RejectionError } from '../../../core/request/problem';
import { iconv } from '../libraries';
import type { MediaType } from './media-type';

export const UNSUPPORTED_CHARSET = 'The charset of the body is not supported. Send UTF-8.';

/** Longest first, since UTF-32LE's starts with UTF-16LE's. */
const BYTE_ORDER_MARKS = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
] as const;

/** iconv-lite knows these, but they are no charsets, or hide text from whatever inspects it first. */
const NOT_CHARSETS = /^(?:base64|hex|binary|cesu8|utf7|utf7imap|unicode11utf7|internal)$/;

const simplify = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');

/** The text of a body. A byte-order mark beats the declared charset; by default it is UTF-8. */
export function decodeBody(bytes: Buffer, { charset, family }: MediaType): string {
  const mark = markOf(bytes);
  const declared = charset ?? (family === 'xml' ? xmlEncoding(bytes) : undefined);
  const leavesWidthOpen =
    declared === undefined || /^(?:utf16|utf32|unicode|ucs2)$/.test(simplify(declared));
  const name =
    mark?.[0] ?? (leavesWidthOpen ? wideCharset(bytes) : undefined) ?? declared ?? 'utf-8';
  const text = decodeAs(mark ? bytes.subarray(mark[1].length) : bytes, name);
  if (text !== undefined) return text;
  const advice =
    (mark ?? declared) ? '' : ' If it is in another charset, name that in Content-Type.';
  throw new RejectionError(
    400,
    `The body has bytes that are not valid ${displayName(name)}.${advice}`,
  );
}

function markOf(bytes: Buffer): (typeof BYTE_ORDER_MARKS)[number] | undefined {
  const first = bytes[0] ?? 0;
  if (first > 0 && first < 0xef) return undefined;
  return BYTE_ORDER_MARKS.find(([, marks]) => marks.every((byte, index) => bytes[index] === byte));
}

/** JSON and XML start with an ASCII character, so its zero bytes show the width and the order. */
function wideCharset(bytes: Buffer): string | undefined {
  if (bytes[0] === 0) return bytes[1] === 0 ? 'utf-32be' : 'utf-16be';
  if (bytes[1] === 0) return bytes[2] === 0 && bytes[3] === 0 ? 'utf-32le' : 'utf-16le';
  return undefined;
}

function xmlEncoding(bytes: Buffer): string | undefined {
  const name = /^<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)/.exec(
    bytes.toString('latin1', 0, 200),
  )?.[1];
  // .NET declares UTF-16 in any XML that it writes to a string. That it can be read here shows otherwise.
  return name && /^utf-?(?:16|32)/i.test(name) ? undefined : name;
}

/** Only a name that iconv-lite knows gets here, so this quotes nothing of the client's own. */
const displayName = (name: string): string =>
  simplify(name).toUpperCase().replace(/^UTF/, 'UTF-').slice(0, 40);

/** Undefined for bytes that are not valid in the charset. */
export function decodeAs(bytes: Buffer, label: string): string | undefined {
  if (label === 'utf-8' || simplify(label) === 'utf8') {
    const text = bytes.toString();
    // Every invalid byte leaves a U+FFFD, though that character may also have been sent.
    return !text.includes('\ufffd') || isUtf8(bytes) ? text : undefined;
  }
  const name = knownCharset(label);
  const text = iconv().decode(bytes, name, { stripBOM: false });
  if (!/^(?:utf|ucs)/.test(name)) return text.includes('\ufffd') ? undefined : text;
  // In Unicode, U+FFFD may have been sent. Whatever was dropped or replaced shows in the length.
  const isWhole = iconv().encode(text, name, { addBOM: false }).length === bytes.length;
  return isWhole && !/\p{Surrogate}/u.test(text) ? text : undefined;
}

export const isCharset = (label: string): boolean =>
  !NOT_CHARSETS.test(simplify(label)) && iconv().encodingExists(simplify(label));

function knownCharset(label: string): string {
  const name = simplify(label);
  // What Windows calls Latin-1 has the euro sign and curly quotes. Browsers read it so too.
  if (name === 'iso88591' || name === 'latin1') return 'windows1252';
  if (isCharset(name)) return name;
  throw new RejectionError(415, UNSUPPORTED_CHARSET);
}

/** How to read a form's percent-encoded bytes, where they are not UTF-8. */
export function formCharset({ charset }: MediaType): FormCharset | undefined {
  if (charset === undefined || /^(?:utf|ucs)/i.test(charset)) return undefined;
  const name = knownCharset(charset);
  return {
    name: displayName(charset),
    decode(text) {
      // In Shift_JIS, one character may be an escape and a plain letter, so the bytes are joined first.
      const escaped = iconv().encode(text, name).toString('latin1');
      const bytes = unescapeBytes(escaped);
      return decodeAs(Buffer.from(bytes, 'latin1'), name);
    },
  };
}

/** Whether `decodeBody` has read the bytes as UTF-8, with no mark before them. */
export const isUtf8Of = (bytes: Buffer, { charset = 'utf-8' }: MediaType): boolean =>
  (charset === 'utf-8' || simplify(charset) === 'utf8') && !markOf(bytes) && !wideCharset(bytes);

/** Undoes percent-encoding, to one character for each byte. */
export const unescapeBytes = (text: string, escapes = /%([0-9a-f]{2})/gi): string =>
  text.replace(escapes, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
