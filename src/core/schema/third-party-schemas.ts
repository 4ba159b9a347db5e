import { DefinitionError } from '../issues/errors';
import { keysInPointer } from '../issues/path';
import type { JsonSchema } from '../model/kind';
import type { StandardSchema } from '../model/standard';
import { getOwn, isArray, isPlainObject, objectFrom, withoutUndefined } from '../values/objects';
import { rewriteAll } from './dialects';
import type { NamedSchemas, Referral } from './named-schemas';
import type { StandardProps } from './standard';

type Side = 'input' | 'output';

/** Zod would give up on a whole schema for one date in it. */
const ZOD_OPTIONS = {
  unrepresentable: 'any',
  override({
    zodSchema,
    jsonSchema,
  }: {
    zodSchema: { type?: string };
    jsonSchema: JsonSchema;
  }): void {
    if (zodSchema.type === 'date') {
      Object.assign(jsonSchema, { type: 'string', format: 'date-time' });
    }
  },
};

export function jsonSchemaOf(schema: StandardSchema, io: Side): JsonSchema | undefined {
  const { jsonSchema, vendor } = schema['~standard'] as Partial<
    Pick<StandardProps<unknown, unknown>, 'jsonSchema'>
  > & { vendor: string };
  try {
    return jsonSchema?.[io]({
      target: 'draft-2020-12',
      libraryOptions: vendor === 'zod' ? ZOD_OPTIONS : undefined,
    });
  } catch {
    // The route is still worth listing.
    return undefined;
  }
}

/** The user's function, for a schema that cannot describe itself. */
export type JsonSchemaConverter = (schema: StandardSchema, options: { io: Side }) => unknown;

/** Converters often write draft 7, in which a tuple has its types in `items`. */
function fromDraft07({ additionalItems, ...schema }: JsonSchema): JsonSchema {
  const { items, ...rest } = schema;
  return isArray(items)
    ? withoutUndefined({ ...rest, prefixItems: items, items: additionalItems })
    : schema;
}

/** Gives what a `$ref` points at inside its own document, with the name for a component of it. */
type PartFinder = (ref: unknown) => [part: JsonSchema, name: string] | undefined;

function targetOf(ref: unknown, document: JsonSchema): ReturnType<PartFinder> {
  if (typeof ref !== 'string' || !ref.startsWith('#/')) return undefined;
  // Zod does not escape the name of a definition.
  const name = ref.replace('#/$defs/', '');
  const defined = getOwn((document.$defs ?? {}) as JsonSchema, name);
  if (isPlainObject(defined)) return [defined, name];
  const keys = keysInPointer(ref);
  const part = keys.reduce<unknown>(
    (parent, key) =>
      typeof parent === 'object' && parent ? getOwn(parent as JsonSchema, key) : undefined,
    document,
  );
  return isPlainObject(part) ? [part, keys.at(-1) as string] : undefined;
}

/** Other libraries' schemas, with their definitions moved among ours. */
export class ThirdPartySchemas {
  /** Each conversion gives new objects, so a definition is known again by its name and all that it says. */
  readonly #subjects = new Map<string, object>();

  constructor(
    private readonly named: NamedSchemas,
    private readonly isStable: boolean,
    private readonly convert?: JsonSchemaConverter,
  ) {}

  /** Undefined where neither the schema nor the user's function describes it. */
  documentOf(schema: StandardSchema, io: Side): JsonSchema | undefined {
    const own = jsonSchemaOf(schema, io);
    if (own) return own;
    const given = this.convert?.(schema, { io });
    if (given === undefined || isPlainObject(given)) return given;
    throw new DefinitionError(
      'toJsonSchema must return a JSON Schema as a plain object, or undefined',
    );
  }

  describe(schema: StandardSchema, io: Side): JsonSchema {
    const document = this.documentOf(schema, io);
    if (!document) {
      return {
        description: `Checked by a ${schema['~standard'].vendor} schema that gives no JSON Schema.`,
      };
    }

    const root = objectFrom(
      Object.entries(document).filter(
        ([key]) => !['$schema', '$defs', 'definitions'].includes(key),
      ),
    );
    const partAt: PartFinder = (ref) =>
      ref === '#' ? [root, 'Recursive'] : targetOf(ref, document);

    const relink = (each: JsonSchema): JsonSchema =>
      rewriteAll(each, (node) => {
        const [part, name = ''] = partAt(node.$ref) ?? [];
        if (!part) return fromDraft07(node);
        const subject = this.#subjectOf(name, part, partAt);
        const isTaken = io === 'output' && this.named.byName.has(name);
        const referral: Referral = this.isStable
          ? { subject, name, side: io === 'input' ? 'Input' : 'Output' }
          : { subject, name: isTaken ? `${name}Output` : name };
        return {
          ...node,
          ...this.named.refer(referral, () => relink(part)),
        };
      });
    return relink(root);
  }

  #subjectOf(name: string, part: JsonSchema, partAt: PartFinder): object {
    const reached = new Set([part]);
    for (const each of reached) {
      rewriteAll(each, (node) => {
        reached.add(partAt(node.$ref)?.[0] ?? part);
        return node;
      });
    }
    const key = JSON.stringify([name, ...reached]);
    if (!this.#subjects.has(key)) this.#subjects.set(key, part);
    return this.#subjects.get(key) as object;
  }
}
