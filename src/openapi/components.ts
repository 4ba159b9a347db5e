import { definitionOf } from '../core/model/definition';
import type { Schema } from '../core/model/infer';
import type { JsonSchema } from '../core/model/kind';
import { JSON_MODE, type Mode } from '../core/model/mode';
import { REQUEST_PARTS } from '../core/request/problem';
import { DEFAULT_SOURCE, sourceMode, type GuardedSource } from '../core/request/sources';
import { NamedSchemas } from '../core/schema/named-schemas';
import { type JsonSchemaConverter, ThirdPartySchemas } from '../core/schema/third-party-schemas';
import { objectFrom } from '../core/values/objects';
import { OpenApiDescriber } from './describer';
import { StableDescriber } from './stable-describer';
import { StableSchemas } from './stable-schemas';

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
  private readonly named: NamedSchemas;
  readonly input: OpenApiDescriber;
  private readonly output: OpenApiDescriber;
  private readonly thirdParty: ThirdPartySchemas;

  /** `own` are the user's components. */
  constructor(
    own: Readonly<Record<string, unknown>>,
    isStable: boolean,
    convert?: JsonSchemaConverter,
  ) {
    this.named = new (isStable ? StableSchemas : NamedSchemas)('#/components/schemas/');
    const Describer = isStable ? StableDescriber : OpenApiDescriber;
    const thirdParty = (this.thirdParty = new ThirdPartySchemas(this.named, isStable, convert));
    this.input = new Describer(true, this.named, thirdParty);
    this.output = new Describer(false, this.named, thirdParty);
    for (const [name, schema] of Object.entries(own)) {
      this.named.reserve(name, schema as JsonSchema);
    }
  }

  /** Says which operation is described next, for the error about a name. */
  enter(operation: string): void {
    if (this.named instanceof StableSchemas) this.named.place = operation;
  }

  /** With stable names they are sorted, so that a new route moves none in the file. */
  schemas(): Record<string, JsonSchema> {
    const entries = [...this.named.byName];
    if (this.named instanceof StableSchemas) entries.sort(([a], [b]) => (a < b ? -1 : 1));
    return objectFrom(entries) as Record<string, JsonSchema>;
  }

  problem(): JsonSchema {
    return this.named.refer({ subject: PROBLEM, name: 'Problem' }, () => PROBLEM);
  }

  request(source: GuardedSource, mode: Mode): JsonSchema {
    return source.thirdParty
      ? this.input.describeThirdParty(source.thirdParty)
      : this.input.describe(source.definition, mode);
  }

  response(source: GuardedSource): JsonSchema {
    return source.thirdParty
      ? this.output.describeThirdParty(source.thirdParty)
      : this.output.describe(source.definition, JSON_MODE);
  }

  header(header: string | Schema): JsonSchema {
    return typeof header === 'string'
      ? { type: 'string', const: header }
      : this.output.describe(definitionOf(header), JSON_MODE);
  }

  /** Whether a source has a third-party schema that says nothing of its keys. */
  isSilent({ thirdParty }: GuardedSource): boolean {
    return thirdParty !== undefined && !this.thirdParty.documentOf(thirdParty, 'input');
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
