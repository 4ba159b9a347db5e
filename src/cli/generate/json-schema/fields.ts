import type { Node } from '../document/node';
import { call, chain, type Call, type Description, type Field } from '../printer/description';
import { UNKNOWN, type Context } from './context';
import { fits } from './fits';
import { commonTypes, valuesOf } from './keywords';
import { mayFilter, unionOf } from './unions';

/** The first of the schemas that has a keyword says it. Of two declarations of a property, the later counts. */
function annotationOf(
  roots: readonly Node[],
  keyword: string,
  { merger }: Context,
): Node | undefined {
  return roots
    .toReversed()
    .flatMap((root) => merger.mergeOne(root).schemas)
    .find((schema) => schema.own(keyword))
    ?.own(keyword);
}

/** A `readOnly` property is not in a request, and a `writeOnly` one not in a response. */
export function isHidden(roots: readonly Node[], context: Context): boolean {
  if (context.direction === 'any') return false;
  const keyword = context.direction === 'request' ? 'readOnly' : 'writeOnly';
  const { merger } = context;
  const isOnlyNull = (member: Node): boolean => {
    const { schemas } = merger.mergeOne(member);
    return (
      commonTypes(schemas)?.length === 0 ||
      schemas.some((schema) => valuesOf(schema)?.every((value) => value === null))
    );
  };
  const verdicts = new Map<Node, boolean>();
  // It may stand on each member, as in a nullable field of OpenAPI 3.1.
  function isInMembers(list: Node): boolean {
    if (!verdicts.has(list)) {
      const members = list.children.filter((member) => !isOnlyNull(member));
      verdicts
        .set(list, false)
        .set(list, members.length > 0 && members.every((member) => hides([member])));
    }
    return verdicts.get(list) === true;
  }
  function hides(own: readonly Node[]): boolean {
    const mark = annotationOf(own, keyword, context);
    return mark
      ? mark.value === true
      : own.flatMap((root) => merger.mergeOne(root).choices).some(isInMembers);
  }
  return hides(roots);
}

/** A schema's own description. One behind a `$ref` stands with that declaration. */
export function commentOf(...nodes: readonly Node[]): string | undefined {
  const own = nodes.flatMap((node) => [node, ...(node.get('allOf')?.children ?? [])]);
  const text = own
    .map((node) => node.get('description')?.value)
    .find((value) => typeof value === 'string');
  return text?.trim();
}

/** A key with the type of all the `roots`. */
export function fieldOf(
  key: string,
  roots: readonly Node[],
  isRequired: boolean,
  context: Context,
): Field {
  const type = context.describe(roots, key);
  const filling = isRequired ? undefined : defaultOf(type, roots, context);
  const isOptional = !isRequired && !filling;
  const calls = [
    ...(isRequired ? [] : [filling ?? call('optional')]),
    ...(annotationOf(roots, 'deprecated', context)?.value === true ? [call('deprecated')] : []),
  ];
  return { key, type: chain(type, calls), isOptional, comment: commentOf(...roots.toReversed()) };
}

/** A key that may have any of these schemas, or none. Where they filter keys, a value that fits none is dropped. */
export function uncheckedField(
  key: string,
  schemas: readonly Node[],
  isRequired: boolean,
  context: Context,
): Field {
  const members = schemas.map((schema) => context.describe([schema], key));
  const isDropped = !isRequired && members.some(mayFilter);
  const type = unionOf(isDropped ? members : [...members, UNKNOWN], schemas[0]);
  const calls = [
    ...(isRequired ? [] : [call('optional')]),
    ...(isDropped ? ['fallback(undefined)'] : []),
  ];
  return { key, type: chain(type, calls), isOptional: !isRequired };
}

/** A response is sent as the handler has made it, so only a request gets a default. */
function defaultOf(type: Description, roots: readonly Node[], context: Context): Call | undefined {
  const given =
    context.direction === 'response' ? undefined : annotationOf(roots, 'default', context);
  if (!given) return undefined;
  if (fits(type, given, context)) return call('default', given.data);
  context.warn(given, 'this default does not fit its schema, and is left out');
  return undefined;
}
