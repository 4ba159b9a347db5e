import { definitionOf } from '../core/model/definition';
import type { Schema } from '../core/model/infer';
import type { JsonSchema } from '../core/model/kind';
import { JSON_MODE, type Mode } from '../core/model/mode';
import { REQUEST_PARTS } from '../core/request/problem';
import { sourceMode, USUAL_SOURCE, type GuardedSource } from '../core/request/sources';
import { NamedSchemas, SchemaBuilder } from '../core/schema/builder';
import { rewriteAll } from '../core/schema/dialects';
import type { StandardProps } from '../core/schema/standard';

const STRING = { type: 'string' };

const PROBLEM: JsonSchema = {
  type: 'object',
  description: 'An RFC 9457 problem document.',
  properties: {
    type: STRING,
    title: STRING,
    status: { type: 'integer' },
    detail: STRING,
    errors: {
      type: 'array',
      items: {
        type: 'object',
        properties: {
          in: { type: 'string', enum: REQUEST_PARTS },
          field: STRING,
          pointer: STRING,
          code: STRING,
          message: STRING,
          params: { type: 'object', additionalProperties: true },
        },
        required: ['in', 'field', 'pointer', 'code', 'message'],
      },
    },
    truncated: { type: 'boolean' },
  },
  required: ['type', 'title', 'status', 'detail'],
};

export const modeOf = ({ name }: GuardedSource, strict: boolean): Mode =>
  sourceMode(name, USUAL_SOURCE[name], strict);

/** The schemas of one document. A named struct is described once, and referred to after that. */
export class Components {
  readonly named = new NamedSchemas('#/components/schemas/');
  readonly input = new SchemaBuilder(true, this.named);
  private readonly output = new SchemaBuilder(false, this.named);

  constructor(reservedNames: readonly string[]) {
    for (const name of reservedNames) this.named.reserve(name);
  }

  problem(): JsonSchema {
    return this.named.refer(PROBLEM, 'Problem', '', () => PROBLEM);
  }

  request(source: GuardedSource, mode: Mode): JsonSchema {
    return source.foreign
      ? this.foreign(source, 'input')
      : this.input.describe(source.definition, mode);
  }

  response(source: GuardedSource): JsonSchema {
    return source.foreign
      ? this.foreign(source, 'output')
      : this.output.describe(source.definition, JSON_MODE);
  }

  header(header: string | Schema): JsonSchema {
    return typeof header === 'string'
      ? { type: 'string', const: header }
      : this.output.describe(definitionOf(header), JSON_MODE);
  }

  /** Another library's schema, if it offers one, with its definitions moved among ours. */
  private foreign({ foreign }: GuardedSource, io: 'input' | 'output'): JsonSchema {
    const { jsonSchema, vendor } = foreign?.['~standard'] as Partial<
      StandardProps<unknown, unknown>
    >;
    let document: JsonSchema | undefined;
    try {
      document = jsonSchema?.[io]({ target: 'draft-2020-12' });
    } catch {
      // Zod throws for what JSON Schema cannot express. The route is still worth listing.
    }
    if (!document) {
      return { description: `Checked by a ${String(vendor)} schema that gives no JSON Schema.` };
    }

    const { $defs = {}, ...root } = document;
    delete root.$schema;
    const parts = new Map<unknown, JsonSchema>([['#', root]]);
    for (const [name, part] of Object.entries($defs as Record<string, JsonSchema>)) {
      parts.set(`#/$defs/${name}`, part);
    }
    const relink = (schema: JsonSchema): JsonSchema =>
      rewriteAll(schema, (node) => {
        const part = parts.get(node.$ref);
        const name = part === root ? 'Recursive' : String(node.$ref).slice('#/$defs/'.length);
        return part ? { ...node, ...this.named.refer(part, name, '', () => relink(part)) } : node;
      });
    return relink(root);
  }
}
