import { isRequired, nativeInputsOf, type Definition } from '../core/model/definition';
import type { JsonSchema } from '../core/model/kind';
import { formOf, listOf, partsOf, shapeOf, shapesOf } from '../core/model/structure';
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

/** How a query or a form spells a field, where a plain `name=value` does not do. */
export function styleOf(definition: Definition): Dictionary | undefined {
  if (listOf(definition)?.isCsv) return { style: 'form', explode: false };
  const inputs = nativeInputsOf(definition);
  if (inputs.includes('string')) return undefined;
  const holdsShapes = partsOf(definition).some((part) => shapesOf(part).length > 0);
  if (inputs.includes('object') || holdsShapes) return { style: 'deepObject', explode: true };
  return inputs.includes('array') ? { style: 'form', explode: true } : undefined;
}

export function parametersOf(
  source: GuardedSource,
  strict: boolean,
  components: Components,
): Parameter[] {
  const place = PLACES[source.name];
  if (place === undefined) return [];
  const mode = modeOf(source, strict);
  const layout = shapeOf(source.definition)?.layout(mode);
  if (!layout) return fromSchema(components.request(source, mode), place);

  return layout.fields.map(({ wireName: name, definition }) => {
    const { description, deprecated, ...schema } = components.input.describe(
      definition,
      layout.mode,
    );
    const required = place === 'path' || isRequired(definition);
    const spelling =
      formOf(definition) === 'json'
        ? { content: { 'application/json': { schema: schema.contentSchema ?? {} } } }
        : { ...(place === 'query' && styleOf(definition)), schema };
    return {
      name,
      in: place,
      required,
      ...withoutUndefined({ description, deprecated }),
      ...spelling,
    };
  });
}

/** For a foreign schema, a union or a record, where there is no list of fields to go by. */
function fromSchema(schema: JsonSchema, place: string): Parameter[] {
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
        property.type === 'object' && { style: 'deepObject', explode: true }),
      schema: property,
    }),
  );
}
