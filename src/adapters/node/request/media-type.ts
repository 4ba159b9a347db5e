import { MIMEType } from 'node:util';
import { splitHeader } from '../../../core/request/list-spellings';
import { isJsonType, MEDIA_TYPES, type BodyType } from '../../../core/request/media-types';
import { RejectionError } from '../../../core/request/problem';
import { acceptedBy, type BodyParser, type BodySettings } from './body-settings';

export const BROKEN_BODY = 'The body is not valid for its Content-Type.';

export interface MediaType {
  /** As `application/json`, or `''` if the header is missing or broken. */
  readonly essence: string;
  readonly family: BodyType | 'xml' | 'other';
  readonly charset: string | undefined;
  readonly boundary?: string | undefined;
  /** The header names several types that differ. */
  readonly isAmbiguous?: boolean;
}

const PLAIN_JSON: MediaType = { essence: MEDIA_TYPES.json, family: 'json', charset: undefined };
const UTF8_JSON: MediaType = { ...PLAIN_JSON, charset: 'utf-8' };
const NONE: MediaType = { essence: '', family: 'other', charset: undefined };

const AMBIGUOUS: MediaType = { ...NONE, isAmbiguous: true };

export function mediaTypeOf(header: string | undefined): MediaType {
  if (!header) return NONE;
  // What nearly all clients send. `MIMEType` is slow.
  if (header === PLAIN_JSON.essence) return PLAIN_JSON;
  if (/^application\/json; ?charset=utf-8$/i.test(header)) return UTF8_JSON;
  const whole = parseType(header);
  // A client that appends to the header sends it twice, with a comma between.
  const types = header.includes(',') ? splitHeader(header).map(parseType) : [];
  if (types.length === 0 || types.includes(NONE)) return whole;
  const merged = types.reduce(mergeTypes);
  // A boundary may have a comma and a slash.
  return merged.isAmbiguous && whole.boundary?.includes(',') ? whole : merged;
}

function mergeTypes(a: MediaType, b: MediaType): MediaType {
  const agree = (x: string | undefined, y: string | undefined): boolean => (x ?? y) === (y ?? x);
  const isSame =
    a.essence === b.essence &&
    agree(a.charset?.toLowerCase(), b.charset?.toLowerCase()) &&
    agree(a.boundary, b.boundary);
  return isSame
    ? { ...a, charset: a.charset ?? b.charset, boundary: a.boundary ?? b.boundary }
    : AMBIGUOUS;
}

function parseType(header: string): MediaType {
  try {
    const { essence, params } = new MIMEType(header);
    return {
      essence,
      family: familyOf(essence),
      charset: params.get('charset') ?? undefined,
      boundary: params.get('boundary') ?? undefined,
    };
  } catch {
    return NONE;
  }
}

/** The type of a body on a route, which may read any type as JSON. */
export function bodyTypeOf(header: string | undefined, settings: BodySettings): MediaType {
  const type = mediaTypeOf(header);
  return parserFor(type, settings) === 'json' ? { ...type, family: 'json' } : type;
}

function familyOf(essence: string): MediaType['family'] {
  if (isJsonType(essence)) return 'json';
  if (essence === MEDIA_TYPES.form) return 'form';
  if (essence === MEDIA_TYPES.multipart) return 'multipart';
  return /[/+]xml$/.test(essence) ? 'xml' : 'other';
}

/** A parser for application/xml also reads text/xml and the +xml types. */
export function parserFor(
  { essence, family }: MediaType,
  { parsers }: BodySettings,
): BodyParser | 'json' | undefined {
  if (Object.hasOwn(parsers, essence)) return parsers[essence];
  return family === 'xml' ? parsers['application/xml'] : undefined;
}

/** The media types that a route names. */
export const typesTaken = (settings: BodySettings): string[] => [
  ...new Set([
    ...acceptedBy(settings).map((type) => MEDIA_TYPES[type]),
    ...Object.keys(settings.parsers),
  ]),
];

export function isTaken(type: MediaType, settings: BodySettings): boolean {
  return (
    acceptedBy(settings).some((name) => name === type.family) ||
    parserFor(type, settings) !== undefined
  );
}

export const twoTypes = (): RejectionError =>
  new RejectionError(415, 'The request has two Content-Types that differ. Send only one.');

export function unsupported(type: MediaType, settings: BodySettings): RejectionError {
  if (type.isAmbiguous) return twoTypes();
  const taken = `This route takes ${typesTaken(settings).join(', ') || 'no body'}.`;
  if (type.essence === '') {
    return new RejectionError(415, `The body has no valid Content-Type. ${taken}`);
  }
  const isRejected = type.family === 'multipart' && !isTaken(type, settings);
  const what = isRejected ? 'A multipart body' : 'The Content-Type of the body';
  return new RejectionError(415, `${what} is not supported. ${taken}`);
}
