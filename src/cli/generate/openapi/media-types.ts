import {
  essenceOf,
  isJsonType,
  MEDIA_TYPES,
  type BodyType,
} from '../../../core/request/media-types';
import type { Node } from '../document/node';
import { commonTypes } from '../json-schema/keywords';
import type { Merger } from '../json-schema/merge';
import { isBinary } from '../json-schema/scalars';

export const isJsonMedia = (type: string): boolean => isJsonType(essenceOf(type));

/** Whether the schema of an entry of `content` says no more than that it is text or bytes. */
export function isPlain(media: Node, merger: Merger): boolean {
  const schema = media.get('schema');
  if (!schema) return true;
  const { schemas, choices } = merger.mergeOne(schema);
  const hasParts =
    choices.length > 0 || schemas.some((each) => each.get('properties') ?? each.get('items'));
  return (
    schemas.some(isBinary) || (commonTypes(schemas)?.join() ?? (hasParts || 'string')) === 'string'
  );
}

/** How a guard reads an entry of `content`, if it can. A wildcard with a schema of data stands for JSON. */
export function bodyTypeOf(media: Node, merger: Merger): BodyType | undefined {
  const essence = essenceOf(media.key);
  if (isJsonType(essence)) return 'json';
  if (essence === MEDIA_TYPES.form) return 'form';
  if (essence === MEDIA_TYPES.multipart) return 'multipart';
  return /^(?:\*|application)\/\*$/.test(essence) && !isPlain(media, merger) ? 'json' : undefined;
}

/** The entries of `content`, with `application/json` first. */
export const mediaOf = (holder: Node): Node[] =>
  (holder.object('content')?.children ?? []).sort(
    (a, b) =>
      Number(essenceOf(b.key) === MEDIA_TYPES.json) - Number(essenceOf(a.key) === MEDIA_TYPES.json),
  );

export const isMediaType = (type: string): boolean => /^[\w.+-]+\/[\w.+-]+$/.test(type);
export const isMediaRange = (type: string): boolean =>
  /^(?:[\w.+-]+|\*)\/(?:[\w.+-]+|\*)$/.test(type);
