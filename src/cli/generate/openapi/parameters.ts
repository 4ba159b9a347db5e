import type { Node } from '../document/node';
import type { Context } from '../json-schema/context';
import { commentOf, fieldOf } from '../json-schema/fields';
import {
  call,
  chain,
  leaf,
  mayBeMissing,
  withoutNull,
  type Description,
  type Field,
} from '../printer/description';
import { isJsonMedia } from './media-types';
import { basesOf, isObject, spelled, styleOf, type Spelled } from './styles';

const SOURCES = new Map([
  ['path', 'params'],
  ['query', 'query'],
  ['header', 'headers'],
  ['cookie', 'cookies'],
]);

/** OpenAPI says that parameters of these names are ignored. */
const RESERVED_HEADERS = /^(?:accept|content-type|authorization)$/i;

export type Parameter = Field & Spelled;

/** The parameters of one source. `rest` is for a query that is an object with any keys. */
export interface Source {
  readonly fields: Parameter[];
  rest?: Description | undefined;
}

/** `holders` are the path's item and the operation. `names` are those that the params have in the route. */
export function sourcesOf(
  holders: readonly Node[],
  names: ReadonlyMap<string, string>,
  context: Context,
): Map<string, Source> {
  const declared = new Map<string, { parameter: Node; name: string; place: string }>();
  for (const given of holders.flatMap((holder) => holder.list('parameters') ?? [])) {
    const parameter = context.merger.files.resolved(given);
    const [name, place = ''] = [parameter.text('name'), parameter.text('in')];
    if (name === undefined) throw parameter.error('a parameter needs a name');
    if (!SOURCES.has(place)) throw parameter.error('in must be path, query, header or cookie');
    if (place === 'header' && RESERVED_HEADERS.test(name)) continue;
    if (name === '__proto__') context.warn(parameter, 'no field can be named __proto__');
    else if (place === 'path' && !names.has(name)) {
      context.warn(parameter, 'the path has no such param, so it is left out');
    } else {
      declared.set(`${place} ${place === 'header' ? name.toLowerCase() : name}`, {
        parameter,
        name,
        place,
      });
    }
  }

  const sources = new Map(
    Array.from(SOURCES.keys(), (place): [string, Source] => [place, { fields: [] }]),
  );
  for (const { parameter, name, place } of declared.values()) {
    const source = sources.get(place) as Source;
    const field = parameterOf(parameter, name, place, context);
    const members = place === 'query' ? explodedOf(field, parameter, context) : undefined;
    source.rest ??= members?.rest;
    const isFree = ({ key }: Field): boolean => !declared.has(`query ${key}`) || key === name;
    source.fields.push(
      ...(members?.fields.filter(isFree) ?? [field]).filter(
        ({ key }) => !source.fields.some((other) => other.key === key),
      ),
    );
  }

  const params = sources.get('path') as Source;
  const at = holders.at(-1) as Node;
  const inPath = Array.from(names).flatMap(([name, own]): Parameter[] => {
    if (name === '__proto__') return [];
    const found = params.fields.find(({ key }) => key === name);
    if (!found) context.warn(at, `the param ${name} is not declared, so it is any string`);
    const field = found ?? { key: name, type: leaf('string'), isOptional: false };
    if (own !== name) {
      context.warn(
        at,
        `a router cannot name a param ${name}, so the path has :${own}, and the DTO ${name}`,
      );
    }
    return [own === name ? field : { ...field, type: chain(field.type, [call('alias', own)]) }];
  });
  sources.set('path', { fields: inPath });
  return new Map(
    Array.from(sources)
      .filter(([, { fields, rest }]) => fields.length > 0 || rest)
      .map(([place, source]) => [SOURCES.get(place) as string, source]),
  );
}

function parameterOf(parameter: Node, name: string, place: string, context: Context): Parameter {
  const [media] = parameter.object('content')?.children ?? [];
  const isJson = media !== undefined && isJsonMedia(media.key);
  if (media && !isJson) {
    context.warn(media, 'this media type is not read, so the parameter is any string');
  }
  const stated = media ? isJson && media.get('schema') : parameter.get('schema');
  const roots = [stated || parameter.standIn(isJson || { type: 'string' })];
  if (parameter.flag('deprecated')) roots.push(parameter.standIn({ deprecated: true }));
  const field = fieldOf(
    name,
    roots,
    place === 'path' || parameter.flag('required') === true,
    context,
  );
  const spelling = isJson ? { isJson } : spelled(field.type, name, parameter, place, context);
  return { ...field, comment: commentOf(parameter) ?? field.comment, ...spelling };
}

/** In the default style, each property of an object is a key of the query itself. */
function explodedOf(field: Parameter, parameter: Node, context: Context): Source | undefined {
  const { style, explode } = styleOf(parameter, 'query');
  const bases = basesOf(field.type, context).filter(
    (base) => base.form !== 'literal' || base.value !== null,
  );
  if (field.isJson || style !== 'form' || !explode || !bases.some(isObject)) return undefined;
  const [only] = bases.map(withoutNull);
  if (!only || bases.length > 1) {
    context.warn(parameter, `an object in a union is read only as ${field.key}[key]=value`);
    return undefined;
  }
  context.warn(parameter, `the properties of ${field.key} are keys of the query itself`);
  if (only.form !== 'shape') {
    return { fields: [], rest: 'parts' in only ? only.parts[1] : undefined };
  }
  const isOptional = parameter.flag('required') !== true;
  const fields = only.fields.map((each) =>
    isOptional && !mayBeMissing(each.type)
      ? { ...each, type: chain(each.type, [call('optional')]), isOptional }
      : each,
  );
  return { fields, rest: only.rest };
}
