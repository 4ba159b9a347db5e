import { parseJson } from '../../../core/json/input';
import { MismatchError } from '../../../core/response/mismatch';
import { iconv } from '../libraries';

/** The charset of a media type, where it names one other than UTF-8. */
export function otherCharsetOf(type: string): string | undefined {
  const charset = /;\s*charset="?([^";\s]+)/i.exec(type)?.[1];
  return charset === undefined || /^utf-?8$/i.test(charset) ? undefined : charset;
}

/** It throws where the bytes would not say the same. Only the first chunk may get a byte-order mark. */
export function encodeText(text: string, charset: string | undefined, isFirst = true): Buffer {
  if (charset === undefined) return Buffer.from(text);
  // iconv-lite lacks a few, such as ISO-2022-JP. They write ASCII as it is.
  if (!iconv().encodingExists(charset) && /^[\0-\x7f]*$/.test(text)) return Buffer.from(text);
  const bytes = iconv().encode(text, charset, isFirst ? {} : { addBOM: false });
  // Every UTF has every character. Any other charset writes a question mark for one that it lacks.
  if (/^utf/i.test(charset) || iconv().decode(bytes, charset) === text) return bytes;
  throw new MismatchError(`The response has a character that ${charset} cannot write`);
}

export const toBuffer = (bytes: ArrayBufferView | ArrayBuffer): Buffer =>
  Buffer.isBuffer(bytes)
    ? bytes
    : ArrayBuffer.isView(bytes)
      ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
      : Buffer.from(bytes);

/** Bytes of our own with a `toJSON`, so that middleware which puts Koa's body into an envelope gets the JSON. */
export function jsonBytes(json: string | Uint8Array): Buffer {
  const bytes = Buffer.from(json);
  (bytes as { toJSON: unknown }).toJSON = parseBytes;
  return bytes;
}

export const isJsonBytes = (body: unknown): boolean =>
  Buffer.isBuffer(body) && (body as { toJSON: unknown }).toJSON === parseBytes;

function parseBytes(this: Buffer): unknown {
  return parseJson(this.toString());
}
