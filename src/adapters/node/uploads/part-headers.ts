import { isUtf8 } from 'node:buffer';
import { MIMEType } from 'node:util';
import { RejectionError } from '../../../core/request/problem';
import { detached } from '../../../core/values/strings';
import { decodeAs, unescapeBytes } from '../request/charset';
import { mediaTypeOf, type MediaType } from '../request/media-type';

/** What the headers of a part say. */
export interface PartHead {
  readonly disposition: string;
  readonly key: string;
  /** Without any folders. Undefined for a part that has none, and empty for a file input that was left so. */
  readonly fileName: string | undefined;
  readonly type: MediaType;
  /** It has a Content-Transfer-Encoding such as base64, which RFC 7578 has done away with. */
  readonly isEncoded: boolean;
}

export const brokenMultipart = (cause: string): RejectionError =>
  new RejectionError(400, `The body is not valid multipart/form-data: ${cause}.`);

export function boundaryOf({ boundary }: MediaType): string {
  // RFC 2046 allows 70 characters, and the parser 252.
  if (boundary && boundary.length <= 200) return boundary;
  throw brokenMultipart('its Content-Type has no usable boundary');
}

const TEXT: MediaType = { essence: 'text/plain', family: 'other', charset: undefined };

/** By their names in lower case, with one character for each byte. */
export type PartHeaders = Readonly<Partial<Record<string, readonly string[]>>>;

export function partHeadOf(headers: PartHeaders): PartHead {
  const {
    'content-disposition': [disposition = ''] = [],
    'content-transfer-encoding': encoding,
    'content-type': type,
  } = headers;
  if (!/^\s*form-data\s*;/i.test(disposition)) {
    throw brokenMultipart('a part has no Content-Disposition of form-data');
  }
  const [key, fileName] = namesIn(disposition);
  if (key === undefined) throw brokenMultipart('a part has no name');
  return {
    disposition,
    key,
    fileName,
    type: type ? mediaTypeOf(detached(withoutSpaces(type[0] ?? ''))) : TEXT,
    isEncoded: encoding !== undefined && !/^(?:[78]bit|binary)$/i.test(String(encoding).trim()),
  };
}

/** Removes the spaces around `;` and `=`, but not those in a value. */
const withoutSpaces = (header: string): string =>
  header.replace(/"(?:\\.|[^"\\])*"?|[ \t]+/gs, (found, at: number) => {
    const around = header.charAt(at - 1) + header.charAt(at + found.length);
    return found.startsWith('"') || !/[;=]/.test(around) ? found : '';
  });

/** As nearly all clients write it, in ASCII and with nothing escaped. */
const PLAIN_DISPOSITION = /^form-data; name="([\w.[\]-]+)"(?:; filename="([\w. ()-]*)")?$/;

/** The `name` of a Content-Disposition, and its `filename`, made safe. `charset` is the form's. */
export function namesIn(disposition: string, charset?: string): (string | undefined)[] {
  const [name, path] =
    PLAIN_DISPOSITION.exec(disposition)?.slice(1) ?? parametersIn(disposition, charset);
  return [name && detached(name), path && detached(safeFileName(path))];
}

/** A name that stays inside the folder that it is joined to, and on one line. Windows also reads `.. ` as `..`. */
export const safeFileName = (path: string): string =>
  path
    .slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)
    .replace(/\p{Cc}/gu, '_')
    .replace(/^[. ]+$/, (dots) => dots.replaceAll('.', '_'));

function parametersIn(disposition: string, charset: string | undefined): (string | undefined)[] {
  // They have the grammar of a media type's, but browsers leave a backslash as it is.
  const escaped = disposition.replace(/\\(?:"(?!\s*(?:;|$))|\\)?/g, (escape) =>
    escape.length > 1 ? escape : '\\\\',
  );
  const { params } = new MIMEType(`a/b;${withoutSpaces(escaped)}`);
  return ['name', 'filename'].map((name) => {
    const [extended, plain] = [params.get(`${name}*`), params.get(name)];
    return (
      (extended && fromExtended(extended)) ??
      (plain === null ? undefined : fromPlain(plain, charset))
    );
  });
}

/** RFC 8187, as in `filename*=utf-8''gr%C3%B6%C3%9Fe`. */
function fromExtended(value: string): string | undefined {
  const encoded = /^(?:utf-8|iso-8859-1)'[^']*'(.*)$/is.exec(value)?.[1];
  return encoded && asUtf8(unescapeBytes(encoded));
}

/** .NET writes a name that is not ASCII as an RFC 2047 word. A browser escapes a quote and a line break. */
function fromPlain(value: string, charset: string | undefined): string {
  const base64 = /^=\?utf-8\?B\?([^?]*)\?=$/i.exec(value)?.[1];
  if (base64) return Buffer.from(base64, 'base64').toString();
  const bytes = unescapeBytes(value, /%(22|0D|0A)/g);
  return (charset && decodeAs(Buffer.from(bytes, 'latin1'), charset)) ?? asUtf8(bytes);
}

/** Browsers send names in UTF-8, and headers are read as Latin-1. */
export function asUtf8(name: string): string {
  const bytes = Buffer.from(name, 'latin1');
  return bytes.toString('latin1') === name && isUtf8(bytes) ? bytes.toString() : name;
}
