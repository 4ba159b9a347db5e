import { MIMEType } from 'node:util';
import { isJsonType, MEDIA_TYPES, type BodyType } from '../../../core/request/media-types';
import { RejectionError } from '../../../core/request/problem';
import type { BodyParser, BodySettings } from './body-settings';

export const BROKEN_BODY = 'The body is not valid for its Content-Type.';

export interface MediaType {
  /** As `application/json`, or `''` if the header is missing or broken. */
  readonly essence: string;
  readonly family: BodyType | 'xml' | 'other';
  readonly charset: string | undefined;
  readonly boundary?: string | undefined;
}

const PLAIN_JSON: MediaType = { essence: MEDIA_TYPES.json, family: 'json', charset: undefined };
const NONE: MediaType = { essence: '', family: 'other', charset: undefined };

export function mediaTypeOf(header: string | undefined): MediaType {
  if (header === PLAIN_JSON.essence) return PLAIN_JSON;
  if (!header) return NONE;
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
export const typesTaken = ({ accepts = ['json'], parsers }: BodySettings): string[] => [
  ...new Set([...accepts.map((type) => MEDIA_TYPES[type]), ...Object.keys(parsers)]),
];

export function isTaken(type: MediaType, settings: BodySettings): boolean {
  const { accepts = ['json'] } = settings;
  return accepts.some((name) => name === type.family) || parserFor(type, settings) !== undefined;
}

export function unsupported(type: MediaType, settings: BodySettings): RejectionError {
  const taken = `This route takes ${typesTaken(settings).join(', ') || 'no body'}.`;
  if (type.essence === '') {
    return new RejectionError(415, `The body has no valid Content-Type. ${taken}`);
  }
  const isRejected = type.family === 'multipart' && !isTaken(type, settings);
  const what = isRejected ? 'A multipart body' : 'The Content-Type of the body';
  return new RejectionError(415, `${what} is not supported. ${taken}`);
}
