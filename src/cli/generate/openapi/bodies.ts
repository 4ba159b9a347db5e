import { isDeepStrictEqual } from 'node:util';
import { essenceOf, type BodyType } from '../../../core/request/media-types';
import type { Node } from '../document/node';
import { isUnknown, type Context } from '../json-schema/context';
import { FILE } from '../json-schema/scalars';
import {
  ANY_OBJECT,
  besideNull,
  call,
  chain,
  leaf,
  mapParts,
  mayBeMissing,
  type Description,
} from '../printer/description';
import { bodyTypeOf, isMediaRange, isMediaType, isPlain, mediaOf } from './media-types';
import type { Parameter } from './parameters';
import { basesOf, isObject, spelled } from './styles';

export interface Body {
  readonly type: Description;
  /** In place of the fields of `type`, where a form spells some in a style of their own. */
  readonly fields?: readonly Parameter[] | undefined;
  readonly accepts?: readonly BodyType[] | undefined;
  /** The media types that are read as text. */
  readonly texts?: readonly string[];
}

const ORDER: readonly BodyType[] = ['json', 'form', 'multipart'];

export function bodyOf(requestBody: Node, context: Context): Body | undefined {
  const all = mediaOf(requestBody);
  const typeOf = (media: Node): BodyType | undefined => bodyTypeOf(media, context.merger);
  const readable = ORDER.flatMap((type) => all.filter((media) => typeOf(media) === type));
  if (all.length === 0) return undefined;
  const body = readable.length > 0 ? dataBody(readable, typeOf, context) : rawBody(all, context);
  for (const media of readable.length > 0 ? all.filter((each) => !typeOf(each)) : []) {
    context.warn(media, `a body of the type ${media.key} is not accepted`);
  }

  // A guard reads a missing body as `{}`, which does for an object that needs no key.
  const bases = basesOf(body.type, context);
  const takesEmpty = bases.length === 1 && bases.every(needsNoKey);
  return requestBody.flag('required') || takesEmpty
    ? body
    : { ...body, type: chain(body.type, [call('optional')]) };
}

const needsNoKey = (type: Description): boolean =>
  !type.calls &&
  (type.form === 'record' ||
    (type.form === 'shape' && type.fields.every((field) => mayBeMissing(field.type))));

/** JSON, forms and multipart share the schema of the first. */
function dataBody(
  readable: readonly Node[],
  typeOf: (media: Node) => BodyType | undefined,
  context: Context,
): Body {
  const [first, ...others] = readable as [Node, ...Node[]];
  const schema = first.get('schema');
  const differing = others.filter(
    (media) => !isDeepStrictEqual(media.get('schema')?.data, schema?.data),
  );
  for (const media of differing) {
    context.warn(
      media,
      `it is checked by the schema of ${first.key}, with its other properties as optional`,
    );
  }
  const roots = schema
    ? [
        schema,
        ...otherProperties(
          schema,
          differing.filter((media) => typeOf(media) !== 'json'),
          context,
        ),
      ]
    : [];
  const described = context.describe(roots, 'body');
  const accepts = ORDER.filter((type) => readable.some((media) => typeOf(media) === type));
  const type = isUnknown(described) && !accepts.includes('json') ? ANY_OBJECT : described;

  const [shape, other] = basesOf(type, context);
  const fields = shape?.form === 'shape' && !other ? shape.fields : [];
  const encoded = fields.map((field) =>
    readable.reduce<Parameter>((each, media) => {
      const entry = media.object('encoding')?.object(field.key);
      const isExploded =
        typeOf(media) === 'form' &&
        (!entry || ((entry.text('style') ?? 'form') === 'form' && entry.flag('explode') !== false));
      if (isExploded && basesOf(field.type, context).some(isObject)) {
        context.warn(
          entry ?? media,
          'an object in a form is read only as JSON text, or as name[key]=value',
        );
      }
      if (!entry) return each;
      return typeOf(media) === 'form'
        ? inStyle(each, entry, accepts.includes('json'), context)
        : { ...each, type: withMediaTypes(each.type, entry) };
    }, field),
  );
  const isEncoded = !isDeepStrictEqual(encoded, fields);
  return {
    type: isEncoded && shape ? shape : type,
    fields: isEncoded ? encoded : undefined,
    accepts: accepts.join() === 'json' ? undefined : accepts,
  };
}

function inStyle(
  field: Parameter,
  encoding: Node,
  takesJson: boolean,
  context: Context,
): Parameter {
  if (!encoding.get('style') && !encoding.get('explode')) return field;
  const spelling = spelled(field.type, field.key, encoding, 'query', context);
  const isText = spelling.type !== field.type && basesOf(field.type, context).some(isObject);
  if (!takesJson || !(spelling.cut ?? isText)) return { ...field, ...spelling };
  context.warn(encoding, 'beside JSON, this style is not read');
  return field;
}

/** A schema for the properties that only the other media types have, such as their files. */
function otherProperties(schema: Node, others: readonly Node[], { merger }: Context): Node[] {
  const propertiesOf = (root: Node | undefined): Node[] => {
    const { schemas = [], choices = [] } = root ? merger.mergeOne(root) : {};
    const members = choices
      .flatMap((list) => list.children)
      .flatMap((member) => merger.mergeOne(member).schemas);
    return [...schemas, ...members].flatMap((each) => each.object('properties')?.children ?? []);
  };
  const known = new Set(propertiesOf(schema).map(({ key }) => key));
  const more = others
    .flatMap((media) => propertiesOf(media.get('schema')))
    .filter(({ key }) => !known.has(key));
  return more.length > 0 && known.size > 0
    ? [schema.standIn({ properties: Object.fromEntries(more.map((each) => [each.key, each])) })]
    : [];
}

function withMediaTypes(type: Description, encoding: Node): Description {
  const types = (encoding.text('contentType') ?? '').split(',').map(essenceOf).filter(isMediaRange);
  // Documents write this for any file.
  if (types.length === 0 || types.includes('application/octet-stream')) return type;
  const limited = (each: Description): Description =>
    each.form === 'leaf' && each.name === 'file'
      ? { ...each, calls: [call('mime', types), ...(each.calls ?? [])] }
      : each;
  return besideNull(type, (present) =>
    present.form === 'array' ? mapParts(present, limited) : limited(present),
  );
}

/** Text is a string, and all else is one file. */
function rawBody(all: readonly Node[], context: Context): Body {
  const types = [...new Set(all.map(({ key }) => essenceOf(key)))];
  for (const media of all.filter((each) => !isPlain(each, context.merger))) {
    context.warn(
      media,
      `a body of the type ${media.key} is not parsed, so its schema is not checked`,
    );
  }
  if (!types.every((type) => isMediaType(type) && type.startsWith('text/'))) {
    const listed = types.filter(isMediaRange);
    return { type: chain(FILE, listed.length > 0 ? [call('mime', listed)] : []) };
  }
  const [first] = all as [Node];
  const schema = isPlain(first, context.merger) ? first.get('schema') : undefined;
  const type = schema
    ? context.describe([schema, schema.standIn({ type: 'string' })], 'body')
    : leaf('string');
  return { type, accepts: [], texts: types };
}
