import { definitionOf } from '../core/model/definition';
import type { Schema } from '../core/model/infer';
import type { JsonSchema } from '../core/model/kind';
import { JSON_MODE, type Mode } from '../core/model/mode';
import { REQUEST_PARTS } from '../core/request/problem';
import { DEFAULT_SOURCE, sourceMode, type GuardedSource } from '../core/request/sources';
import { NamedSchemas } from '../core/schema/builder';
import { OpenApiDescriber } from './describer';
import { jsonSchemaOf, ThirdPartySchemas } from './third-party';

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
  sourceMode(name, DEFAULT_SOURCE[name], strict);

/** The schemas of one document. A named struct is described once, and referred to after that. */
export class Components {
  readonly named = new NamedSchemas('#/components/schemas/');
  readonly input = new OpenApiDescriber(true, this.named);
  private readonly output = new OpenApiDescriber(false, this.named);
  private readonly thirdParty = new ThirdPartySchemas(this.named);

  constructor(reservedNames: readonly string[]) {
    for (const name of reservedNames) this.named.reserve(name);
  }

  problem(): JsonSchema {
    return this.named.refer(PROBLEM, 'Problem', '', () => PROBLEM);
  }

  request(source: GuardedSource, mode: Mode): JsonSchema {
    return source.thirdParty
      ? this.thirdParty.describe(source.thirdParty, 'input')
      : this.input.describe(source.definition, mode);
  }

  response(source: GuardedSource): JsonSchema {
    return source.thirdParty
      ? this.thirdParty.describe(source.thirdParty, 'output')
      : this.output.describe(source.definition, JSON_MODE);
  }

  header(header: string | Schema): JsonSchema {
    return typeof header === 'string'
      ? { type: 'string', const: header }
      : this.output.describe(definitionOf(header), JSON_MODE);
  }

  /** Whether a source has a third-party schema that says nothing of its keys. */
  isSilent({ thirdParty }: GuardedSource): boolean {
    return thirdParty !== undefined && !jsonSchemaOf(thirdParty, 'input');
  }

  /** The schema itself, where this is a reference to a component. */
  resolve(schema: JsonSchema): JsonSchema {
    const { $ref } = schema;
    return (
      (typeof $ref === 'string'
        ? this.named.byName.get($ref.slice(this.named.pointer.length))
        : undefined) ?? schema
    );
  }
}
