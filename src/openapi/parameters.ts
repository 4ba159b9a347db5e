import { isRequired, nativeInputsOf, type Definition } from '../core/model/definition';
import type { JsonSchema } from '../core/model/kind';
import { JSON_MODE } from '../core/model/mode';
import {
  contentOf,
  formOf,
  isCollection,
  listOf,
  partsOf,
  shapeOf,
  thirdPartyOf,
} from '../core/model/structure';
import { jsonOpenerOf } from '../core/parse/readers';
import { MEDIA_TYPES } from '../core/request/media-types';
import { placesOf } from '../core/request/places';
import type { GuardedSource, SourceName } from '../core/request/sources';
import { isArray, withoutUndefined, type Dictionary } from '../core/values/objects';
import { modeOf, type Components } from './components';
import type { Parameter } from './types';

const PLACES: Readonly<Partial<Record<SourceName, string>>> = {
  params: 'path',
  query: 'query',
  headers: 'header',
  cookies: 'cookie',
  signedCookies: 'cookie',
};

/** Whether a type's value is an object or a list. */
const isNested = (definition: Definition): boolean =>
  placesOf(definition, JSON_MODE).some(
    (place) => isCollection(place.definition) || contentOf(place.definition) === 'fields',
  );

/** The types right inside an object or a list. */
const insideOf = (definition: Definition): Definition[] =>
  placesOf(definition, JSON_MODE).flatMap((place) => {
    const layout = shapeOf(place.definition)?.layout(JSON_MODE);
    return layout
      ? [...layout.fields.map((field) => field.definition), ...(layout.rest ? [layout.rest] : [])]
      : partsOf(place.definition);
  });

/**
 * How a query or a form spells a field, where a plain `name=value` does not do. OpenAPI has styles
 * only for lists and objects of single values, so anything deeper is sent as JSON text.
 */
export function styleOf(definition: Definition): Dictionary | 'json' | undefined {
  const opener = jsonOpenerOf(definition);
  if (
    opener === '[' ||
    (opener &&
      (insideOf(definition).some(isNested) || nativeInputsOf(definition).includes('array')))
  ) {
    return 'json';
  }
  if (listOf(definition)?.isCsv) return { style: 'form', explode: false };
  const inputs = nativeInputsOf(definition);
  if (inputs.includes('string')) return undefined;
  if (inputs.includes('object')) return { style: 'deepObject', explode: true };
  return inputs.includes('array') ? { style: 'form', explode: true } : undefined;
}

/** What a guard's params are in the path that the document shows. */
interface PathFacts {
  readonly names: ReadonlyMap<string, string>;
  readonly wildcards: readonly string[];
}

export function parametersOf(
  source: GuardedSource,
  strict: boolean,
  path: PathFacts,
  components: Components,
): Parameter[] {
  const place = PLACES[source.name];
  if (place === undefined) return [];
  const mode = modeOf(source, strict);
  const layout = shapeOf(source.definition)?.layout(mode);
  const parameters = layout
    ? layout.fields.map((field, index) => {
        // A path may spell a field by any of its names.
        const name =
          (place === 'path'
            ? [...path.names.keys()].find((own) => layout.indexOf(own) === index)
            : undefined) ?? field.wireName;
        const { description, deprecated, ...schema } = components.input.describe(
          field.definition,
          layout.mode,
          // Only what it holds is described.
          formOf(field.definition) === 'json',
        );
        const required = place === 'path' || isRequired(field.definition);
        const spelling = spellingOf(field.definition, schema, place, path.wildcards.includes(name));
        return {
          name,
          in: place,
          required,
          ...withoutUndefined({ description, deprecated }),
          ...spelling,
        };
      })
    : fromSchema(components.resolve(components.request(source, mode)), place, components);
  if (place !== 'path') return parameters;
  return parameters.flatMap((parameter) => {
    const name = path.names.get(parameter.name);
    return name === undefined ? [] : { ...parameter, name };
  });
}

const asJson = (schema: unknown): Dictionary => ({ content: { [MEDIA_TYPES.json]: { schema } } });

function spellingOf(
  definition: Definition,
  schema: JsonSchema,
  place: string,
  isWildcard: boolean,
): Dictionary {
  if (formOf(definition) === 'json') return asJson(schema.contentSchema ?? {});
  const isObject = thirdPartyOf(definition) && schema.type === 'object';
  const style = isObject ? { style: 'deepObject', explode: true } : styleOf(definition);
  if (style === 'json' || (place !== 'query' && jsonOpenerOf(definition))) return asJson(schema);
  if (place === 'query') return { ...style, schema };
  const list = listOf(definition);
  if (list && !list.isCsv && place === 'path' && isWildcard) {
    return { schema: { type: 'string', description: 'A list, with slashes between its items.' } };
  }
  if (list && place === 'cookie') {
    // A cookie stands once, so only commas can make it more than one item.
    return {
      style: 'form',
      explode: false,
      schema: list.isCsv ? schema : { ...schema, maxItems: 1 },
    };
  }
  return { schema };
}

/** For a third-party schema, a union or a record, where there is no list of fields to go by. */
function fromSchema(schema: JsonSchema, place: string, components: Components): Parameter[] {
  if (!schema.properties) {
    const isDescribed =
      place === 'query' && Object.keys(schema).some((keyword) => keyword !== 'description');
    return isDescribed ? [{ name: 'query', in: place, style: 'form', explode: true, schema }] : [];
  }
  return Object.entries(schema.properties as Record<string, JsonSchema>).map(
    ([name, property]) => ({
      name,
      in: place,
      required: place === 'path' || (isArray(schema.required) && schema.required.includes(name)),
      ...(place === 'query' &&
        components.resolve(property).type === 'object' && { style: 'deepObject', explode: true }),
      schema: property,
    }),
  );
}
