import type { Node } from '../document/node';
import type { Context } from './context';
import { assertionsOf, requiredOf } from './keywords';

function branchesOf(schema: Node, context: Context): Node[] {
  const dependent = ['dependentSchemas', 'dependencies']
    .flatMap((key) => schema.object(key)?.children ?? [])
    .filter(({ kind }) => kind !== 'list');
  for (const each of dependent) context.warn(each, 'a dependent schema is not checked');
  const keywords = schema.get('if') ? ['if', 'then', 'else'] : [];
  return [...keywords.flatMap((key) => schema.get(key) ?? []), ...dependent];
}

/** A base with a `discriminator` and no `oneOf` also stands for each schema that extends it. */
function subtypesOf(schemas: readonly Node[], context: Context): Node[] {
  const own = schemas.filter((schema) => assertionsOf(schema).length > 0);
  return schemas
    .filter((schema) => schema.get('discriminator') && !schema.get('oneOf') && !schema.get('anyOf'))
    .flatMap((base) => {
      const subtypes = context.extendersOf(base).filter((subtype) => {
        const { schemas: theirs } = context.merger.mergeOne(subtype);
        return !schemas.includes(subtype) && own.every((schema) => theirs.includes(schema));
      });
      if (subtypes.length > 0) {
        context.warn(
          base.get('discriminator') as Node,
          "the subtypes' properties are all optional here, whatever the tag. List the subtypes in a oneOf to check them",
        );
      }
      return subtypes;
    });
}

/**
 * The keys that only `then`, `else`, a subtype and their like declare, with the schemas that they may have.
 * They are kept, so that no data is lost. `waived` are the lists of `oneOf` and `anyOf` that are not checked.
 */
export function conditionalKeys(
  schemas: readonly Node[],
  waived: readonly Node[],
  context: Context,
): Map<string, Set<Node>> {
  const branches = new Set([
    ...schemas.flatMap((schema) => branchesOf(schema, context)),
    ...waived.flatMap((list) => list.children),
    ...subtypesOf(schemas, context),
  ]);
  const keys = new Map<string, Set<Node>>();
  const schemasOf = (key: string): Set<Node> =>
    keys.get(key) ?? (keys.set(key, new Set()).get(key) as Set<Node>);
  for (const branch of branches) {
    const merged = context.merger.mergeOne(branch);
    for (const schema of merged.schemas) {
      for (const property of schema.object('properties')?.children ?? []) {
        schemasOf(property.key).add(property.value === null ? property.standIn(true) : property);
      }
      requiredOf(schema).forEach(schemasOf);
      for (const inner of branchesOf(schema, context)) branches.add(inner);
    }
    for (const member of merged.choices.flatMap((list) => list.children)) branches.add(member);
  }
  return keys;
}
