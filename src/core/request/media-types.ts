/** A kind of body that a route can take. */
export type BodyType = 'json' | 'form' | 'multipart';

export const MEDIA_TYPES: Readonly<Record<BodyType, string>> = {
  json: 'application/json',
  form: 'application/x-www-form-urlencoded',
  multipart: 'multipart/form-data',
};

export const EVENT_STREAM = 'text/event-stream';

/** A media type without its parameters, in lower case. */
export const essenceOf = (type: string): string => type.replace(/\s*;.*/s, '').toLowerCase();

export const isJsonType = (essence: string): boolean =>
  essence === MEDIA_TYPES.json || essence.endsWith('+json');
