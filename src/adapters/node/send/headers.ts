import type { ServerResponse } from 'node:http';
import { win32 } from 'node:path';
import { wellFormed } from '../../../core/issues/path';
import type { ResponseHeaders } from '../../../core/request/http-problem';
import { isArray } from '../../../core/values/objects';
import { contentDisposition, encodeUrl, http } from '../libraries';

/** Headers that are checked, and ready to be set. */
export type HeaderLines = Record<string, string | string[]>;

/** It throws for a bad one before any is set, so that the 500 has none of the others. */
export function checkHeaders(given: ResponseHeaders = {}): HeaderLines {
  const headers: HeaderLines = {};
  for (const [name, value] of Object.entries(given)) {
    const encode = name.toLowerCase() === 'location' ? encodeUrl() : String;
    const lines = [value].flat().map((line) => encode(String(line)));
    const { validateHeaderName, validateHeaderValue } = http();
    validateHeaderName(name);
    for (const line of lines) validateHeaderValue(name, line);
    if (name.toLowerCase() === 'vary') {
      for (const field of lines.join().split(',')) validateHeaderName(field.trim() || name);
    }
    headers[name] = isArray(value) ? lines : String(lines[0]);
  }
  return headers;
}

/** The methods that Express's `res` and Koa's `ctx` share. */
interface HeaderTarget {
  vary(names: string): unknown;
  append(name: string, value: string | string[]): unknown;
}

/** Adds `Vary` and `Set-Cookie` to what middleware has set, and gives the others, which replace it. */
export function appendHeaders(target: HeaderTarget, headers: HeaderLines): HeaderLines {
  const others: HeaderLines = {};
  for (const [name, value] of Object.entries(headers)) {
    const lowerName = name.toLowerCase();
    if (lowerName === 'set-cookie') target.append(name, value);
    else if (lowerName !== 'vary') others[name] = value;
    else if (value.length > 0) target.vary(String(value));
  }
  return others;
}

/** `name` is in lower case. Of two spellings the last counts, as when they are set. */
export const findHeader = (headers: HeaderLines | undefined, name: string): string | undefined =>
  headers &&
  Object.entries(headers)
    .findLast(([each]) => each.toLowerCase() === name)?.[1]
    .toString();

/** The Content-Disposition for a file's name. A folder in the name is the server's own, and is left out. */
export function disposition(filename: string, type = 'attachment'): string {
  const name = wellFormed(win32.basename(`/${filename}`));
  return contentDisposition().create(name || undefined, { type });
}

/** For a Content-Disposition that is `inline` or `attachment` alone. */
export function addFilename(headers: HeaderLines, filename: string): void {
  for (const [name, value] of Object.entries(headers)) {
    if (name.toLowerCase() === 'content-disposition' && !String(value).includes(';')) {
      headers[name] = disposition(filename, String(value));
    }
  }
}

/** Those that a function has set for the body which it then did not send. */
export function removeBodyHeaders(res: ServerResponse | undefined): void {
  const names = [
    'Content-Disposition',
    'Content-Encoding',
    'Content-Range',
    'ETag',
    'Last-Modified',
  ];
  // A test double may lack the method.
  for (const name of names) (res as Partial<ServerResponse> | undefined)?.removeHeader?.(name);
}
