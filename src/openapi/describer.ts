import { type Definition, isPipe } from '../core/model/definition';
import type { JsonSchema } from '../core/model/kind';
import type { Mode } from '../core/model/mode';
import { SchemaBuilder } from '../core/schema/builder';
import { findTags } from '../core/shape/tagged';
import { renameKey } from '../core/text/rename';
import { objectFrom } from '../core/values/objects';

/** JSON Schema as OpenAPI has it: a tagged union gets a discriminator. */
export class OpenApiDescriber extends SchemaBuilder {
  protected override constraints(definition: Definition, mode: Mode, inline: boolean): JsonSchema {
    const schema = super.constraints(definition, mode, inline);
    const { structure } = definition.kind;
    // A discriminator has no word for any other tag.
    const tagged =
      structure.form === 'union' &&
      !structure.otherwise &&
      structure.members.length > 1 &&
      (this.isInput || !structure.members.some((member) => member.steps.some(isPipe))) &&
      findTags(structure.members, mode);
    if (!tagged) return schema;
    const [propertyName, ...otherNames] = new Set(
      tagged.map(({ tag }) => (this.isInput ? tag.wireName : tag.outputName)),
    );
    const tags = tagged.map(({ tag: { definition: type } }) => {
      const { const: only, enum: all = [only] } = this.describe(type, mode, true);
      return !this.isInput && type.secret ? [undefined] : (all as unknown[]);
    });
    if (otherNames.length > 0 || !tags.flat().every((tag) => typeof tag === 'string')) {
      return schema;
    }

    // It can point only at components, so a member without a name is called after its tag.
    const anyOf = (schema.anyOf as JsonSchema[]).map((member, index) =>
      member.$ref
        ? member
        : this.refer(
            structure.members[index] as Definition,
            renameKey(String(tags[index]?.[0]), 'pascal') || 'Member',
            mode,
            () => member,
          ),
    );
    const mapping = objectFrom(
      tags.flatMap((own, index) => own.map((tag) => [String(tag), anyOf[index]?.$ref] as const)),
    );
    return { ...schema, anyOf, discriminator: { propertyName, mapping } };
  }
}
