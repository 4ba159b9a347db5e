import type { JsonSchema } from '../model/kind';
import type { StandardSchema } from '../model/standard';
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

/** Other libraries' schemas, with their definitions moved among ours. */
export class ThirdPartySchemas {
  /** Each conversion gives new objects, so a definition is known again by its name and all that it says. */
  private readonly subjects = new Map<string, object>();

  constructor(
    private readonly named: NamedSchemas,
    private readonly isStable: boolean,
  ) {}

  describe(schema: StandardSchema, io: Side): JsonSchema {
    const document = jsonSchemaOf(schema, io);
    if (!document) {
      return {
        description: `Checked by a ${schema['~standard'].vendor} schema that gives no JSON Schema.`,
      };
    }

    const { $defs = {}, ...root } = document;
    delete root.$schema;
    const parts = new Map<unknown, JsonSchema>([['#', root]]);
    for (const [name, part] of Object.entries($defs as Record<string, JsonSchema>)) {
      parts.set(`#/$defs/${name}`, part);
    }

    const relink = (each: JsonSchema): JsonSchema =>
      rewriteAll(each, (node) => {
        const part = parts.get(node.$ref);
        if (!part) return node;
        const name = part === root ? 'Recursive' : String(node.$ref).slice('#/$defs/'.length);
        const subject = this.subjectOf(name, part, parts);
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

  private subjectOf(
    name: string,
    part: JsonSchema,
    parts: ReadonlyMap<unknown, JsonSchema>,
  ): object {
    const reached = new Set([part]);
    for (const each of reached) {
      rewriteAll(each, (node) => {
        reached.add(parts.get(node.$ref) ?? part);
        return node;
      });
    }
    const key = JSON.stringify([name, ...reached]);
    if (!this.subjects.has(key)) this.subjects.set(key, part);
    return this.subjects.get(key) as object;
  }
}
