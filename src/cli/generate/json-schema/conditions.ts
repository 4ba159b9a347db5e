import type { Node } from '../document/node';
import type { Context } from './context';
import { isHidden } from './fields';
import { requiredOf } from './keywords';

/** The keys that only `then`, `else` and their like declare. They are kept, so that no data is lost. */
export function conditionalKeys(
  schemas: readonly Node[],
  waived: readonly Node[],
  context: Context,
): Set<string> {
  const branchesOf = (schema: Node): Node[] => [
    ...(schema.get('if') ? ['if', 'then', 'else'].flatMap((key) => schema.get(key) ?? []) : []),
    ...['dependentSchemas', 'dependencies']
      .flatMap((key) => schema.object(key)?.children ?? [])
      .filter(({ kind }) => kind !== 'list'),
  ];
  const branches = new Set([
    ...schemas.flatMap(branchesOf),
    ...waived.flatMap((list) => list.children),
  ]);
  const keys = new Set<string>();
  for (const branch of branches) {
    if (/^depend/.test(branch.parent?.key ?? '')) {
      context.warn(branch, 'a dependent schema is not checked');
    }
    const merged = context.merger.mergeOne(branch);
    for (const schema of merged.schemas) {
      const properties = schema.object('properties')?.children ?? [];
      for (const { key } of properties.filter(
        (each) => each.value === null || !isHidden([each], context),
      )) {
        keys.add(key);
      }
      for (const key of requiredOf(schema).filter(
        (name) => !properties.some((each) => each.key === name),
      )) {
        keys.add(key);
      }
      for (const inner of branchesOf(schema)) branches.add(inner);
    }
    for (const member of merged.choices.flatMap((list) => list.children)) branches.add(member);
  }
  return keys;
}
