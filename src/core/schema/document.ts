import { DefinitionError } from '../issues/errors';
import type { Definition } from '../model/definition';
import type { JsonSchema } from '../model/kind';
import { JSON_MODE } from '../model/mode';
import { copyData } from '../values/copy';
import { objectFrom } from '../values/objects';
import { SchemaBuilder } from './builder';
import { rewriteAll, toDraft07, toOpenApi30 } from './dialects';
import { NamedSchemas } from './named-schemas';

/** The options of `toJSONSchema`. */
export interface JsonSchemaOptions {
  /** `'draft-2020-12'` by default. */
  readonly target?: 'draft-2020-12' | 'draft-07' | 'openapi-3.0';
  /** `'input'`, the default, describes what `parse` reads; `'output'`, what `toJSON` writes. */
  readonly io?: 'input' | 'output';
}

const DIALECTS = {
  'draft-2020-12': {
    header: { $schema: 'https://json-schema.org/draft/2020-12/schema' },
    home: '$defs',
    rewrite: (schema: JsonSchema) => schema,
  },
  'draft-07': {
    header: { $schema: 'http://json-schema.org/draft-07/schema#' },
    home: 'definitions',
    rewrite: toDraft07,
  },
  'openapi-3.0': { header: {}, home: 'definitions', rewrite: toOpenApi30 },
};

export function toJsonSchema(definition: Definition, options: JsonSchemaOptions = {}): JsonSchema {
  const { target = 'draft-2020-12', io = 'input' } = options;
  if (!Object.hasOwn(DIALECTS, target)) {
    throw new DefinitionError(
      `The target ${target} is not one of ${Object.keys(DIALECTS).join(', ')}`,
    );
  }
  const { header, home, rewrite } = DIALECTS[target];
  const named = new NamedSchemas(`#/${home}/`);
  const root = new SchemaBuilder(io === 'input', named).describe(definition, JSON_MODE, true);
  if (named.byName.size > 0) root[home] = objectFrom(named.byName);
  // Fragments are shared between types, and the caller may change what it gets.
  return copyData({ ...header, ...rewriteAll(root, rewrite) }, false) as JsonSchema;
}
