import type { Node } from '../document/node';
import { call, chain, type Description } from '../printer/description';
import { NEVER, warnUnchecked, type Context } from './context';
import { countsOf } from './keywords';
import { countCalls } from './scalars';
import { places, unionOf } from './unions';

/** Up to draft 2019, `items` lists the positions, and `additionalItems` is for the rest. */
function itemsOf(schema: Node): { positions: Node[]; rest: Node | undefined } {
  const items = schema.get('items');
  return items?.kind === 'list'
    ? { positions: items.children, rest: schema.get('additionalItems') }
    : { positions: schema.list('prefixItems') ?? [], rest: items };
}

export function arrayOf(schemas: readonly Node[], context: Context): Description {
  warnUnchecked(schemas, ['contains'], context);
  const { min, max } = countsOf(schemas, 'Items');
  const counts = countCalls({ min, max });
  if (!counts) return NEVER;
  const uniqueItems = schemas.find((schema) => schema.flag('uniqueItems'))?.get('uniqueItems');
  const unique = uniqueItems ? [call('unique')] : [];

  const lists = schemas.map(itemsOf);
  const stated = lists.flatMap(({ rest }) => rest ?? []);
  const others =
    stated.length > 0 ? stated : schemas.flatMap((schema) => schema.get('unevaluatedItems') ?? []);
  const length = Math.min(max, Math.max(0, ...lists.map(({ positions }) => positions.length)));
  const rest = context.describe(others, 'item');
  if (length === 0) {
    const parts = [rest];
    if (uniqueItems) places.set(parts, uniqueItems);
    return chain({ form: 'array', parts }, [...counts, ...unique]);
  }

  const parts = Array.from({ length }, (_, index) =>
    context.describe(
      lists.flatMap(({ positions, rest: later }) => positions[index] ?? later ?? []),
      'item',
    ),
  );
  if (max === length || rest === NEVER) {
    if (min > length) return NEVER;
    const items = parts.map((part, index) => ({ ...part, isOptional: index >= min }));
    return chain({ form: 'tuple', parts: items }, unique);
  }
  const at = schemas[lists.findIndex(({ positions }) => positions.length > 0)] as Node;
  context.warn(
    at,
    'more items may follow those of its positions, so each item may be of any of their types',
  );
  return chain({ form: 'array', parts: [unionOf([...parts, rest], at)] }, [...counts, ...unique]);
}
