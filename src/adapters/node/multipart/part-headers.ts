import { isUtf8 } from 'node:buffer';
import { MIMEType } from 'node:util';
import { RejectionError } from '../../../core/request/problem';
import { unescapeBytes } from '../request/charset';
import { mediaTypeOf, type MediaType } from '../request/media-type';

/** What the headers of a part say. */
export interface PartHead {
  readonly key: string;
  /** Without any folders. Undefined for a part that has none, and empty for a file input that was left so. */
  readonly fileName: string | undefined;
  readonly type: MediaType;
}

export const brokenMultipart = (cause: string): RejectionError =>
  new RejectionError(400, `The body is not valid multipart/form-data: ${cause}.`);

export function boundaryOf({ boundary }: MediaType): string {
  // RFC 2046 allows 70 characters, and the parser 252.
  if (boundary && boundary.length <= 200) return boundary;
  throw brokenMultipart('its Content-Type has no usable boundary');
}

const TEXT: MediaType = { essence: 'text/plain', family: 'other', charset: undefined };

export function partHeadOf(
  headers: Readonly<Partial<Record<string, readonly string[]>>>,
): PartHead {
  const {
    'content-disposition': disposition,
    'content-transfer-encoding': encoding,
    'content-type': type,
  } = headers;
  if (encoding && !/^(?:[78]bit|binary)\s*$/i.test(String(encoding))) {
    throw brokenMultipart('a part has a Content-Transfer-Encoding');
  }
  const [key, path] = namesIn(disposition?.[0] ?? '');
  if (key === undefined) throw brokenMultipart('a part has no name');
  const fileName = path?.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  return { key, fileName, type: type ? mediaTypeOf(type[0]) : TEXT };
}

/** As nearly all clients write it, in ASCII and with nothing escaped. */
const PLAIN_DISPOSITION = /^form-data; name="([\w.[\]-]+)"(?:; filename="([\w. ()-]*)")?$/;

function namesIn(disposition: string): (string | undefined)[] {
  const plain = PLAIN_DISPOSITION.exec(disposition);
  if (plain) return [plain[1], plain[2]];
  if (!/^form-data\s*;/i.test(disposition)) {
    throw brokenMultipart('a part has no Content-Disposition of form-data');
  }
  // It has the grammar of a media type's parameters, but browsers leave a backslash as it is.
  const escaped = disposition.replace(/\\(?:"(?!\s*(?:;|$))|\\)?/g, (escape) =>
    escape.length > 1 ? escape : '\\\\',
  );
  const { params } = new MIMEType(`part/${escaped}`);
  return ['name', 'filename'].map((name) => {
    const [extended, plain] = [params.get(`${name}*`), params.get(name)];
    return (extended && fromExtended(extended)) ?? (plain === null ? undefined : fromPlain(plain));
  });
}

/** RFC 8187, as in `filename*=utf-8''gr%C3%B6%C3%9Fe`. */
function fromExtended(value: string): string | undefined {
  const encoded = /^(?:utf-8|iso-8859-1)'[^']*'(.*)$/is.exec(value)?.[1];
  return encoded && asUtf8(unescapeBytes(encoded));
}

/** .NET writes a name that is not ASCII as an RFC 2047 word. A browser escapes a quote and a line break. */
function fromPlain(value: string): string {
  const base64 = /^=\?utf-8\?B\?([^?]*)\?=$/i.exec(value)?.[1];
  return base64
    ? Buffer.from(base64, 'base64').toString()
    : asUtf8(unescapeBytes(value, /%(22|0D|0A)/g));
}

/** Browsers send names in UTF-8, and headers are read as Latin-1. */
export function asUtf8(name: string): string {
  const bytes = Buffer.from(name, 'latin1');
  return bytes.toString('latin1') === name && isUtf8(bytes) ? bytes.toString() : name;
}
