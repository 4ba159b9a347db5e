import { MIMEType } from 'node:util';
import { MEDIA_TYPES, type BodyType } from '../../core/request/media-types';
import type { BodyParser, Settings } from './options';

export interface MediaType {
  /** As `application/json`, or `''` if the header is missing or broken. */
  readonly essence: string;
  readonly family: BodyType | 'xml' | 'other';
  readonly charset: string | undefined;
}

const PLAIN_JSON: MediaType = { essence: MEDIA_TYPES.json, family: 'json', charset: undefined };
const NONE: MediaType = { essence: '', family: 'other', charset: undefined };

export function mediaTypeOf(header: string | undefined): MediaType {
  if (header === PLAIN_JSON.essence) return PLAIN_JSON;
  if (!header) return NONE;
  try {
    const { essence, params } = new MIMEType(header);
    return { essence, family: familyOf(essence), charset: params.get('charset') ?? undefined };
  } catch {
    return NONE;
  }
}

function familyOf(essence: string): MediaType['family'] {
  if (essence === MEDIA_TYPES.json || essence.endsWith('+json')) return 'json';
  if (essence === MEDIA_TYPES.form) return 'form';
  if (essence === MEDIA_TYPES.multipart) return 'multipart';
  return /[/+]xml$/.test(essence) ? 'xml' : 'other';
}

/** A parser for application/xml also reads text/xml and the +xml types. */
export function parserFor(
  { essence, family }: MediaType,
  { parsers }: Settings,
): BodyParser | undefined {
  if (Object.hasOwn(parsers, essence)) return parsers[essence];
  return family === 'xml' ? parsers['application/xml'] : undefined;
}

/** The media types that a route names. */
export const typesTaken = ({ accepts = ['json'], parsers }: Settings): string[] => [
  ...new Set([...accepts.map((type) => MEDIA_TYPES[type]), ...Object.keys(parsers)]),
];
