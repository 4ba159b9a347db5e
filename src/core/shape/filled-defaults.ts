import { JSON_MODE } from '../model/mode';
import { Run } from '../model/run';
import type { Count, Field, Layout } from '../model/shape';
import { typesIn } from '../model/structure';
import { fullReaderOf } from '../parse/readers';
import { callsUser } from '../parse/verify';
import { getOwn, isPlainObject, type Dictionary } from '../values/objects';
import { isEqual } from './equality';

/** The rules that count sent keys, with a default among them. */
export const countsOverDefaults = ({
  rules,
  fields,
}: Layout): { count: Count; counted: Field[] }[] =>
  rules.flatMap(({ check: count, keys }) => {
    const counted = fields.filter(({ key }) => keys.includes(key));
    const hasDefault = counted.some(({ definition }) => definition.default);
    return typeof count !== 'function' && hasDefault ? { count, counted } : [];
  });

/** Whether a value was sent: not for a field's default, and perhaps where only the user's code knows that. */
function wasSent({ definition }: Field, value: unknown): 'yes' | 'perhaps' | 'no' {
  if (!definition.default) return 'yes';
  if (typesIn(definition).some(callsUser)) return 'perhaps';
  return isEqual(value, fullReaderOf(definition, JSON_MODE)(undefined, new Run(), 0))
    ? 'no'
    : 'yes';
}

/**
 * The keys of a DTO that a counting rule must not count, since their defaults were filled in.
 * A DTO does not record that, so its values and the rules that it has passed have to show it.
 */
export function filledDefaults(layout: Layout, dto: Dictionary): string[] {
  const [filled, sent] = [new Set<Field>(), new Set<Field>()];
  // Nobody has checked a row, so a guess could drop a value that was meant.
  const isRow = isPlainObject(dto) && !Object.isFrozen(dto);
  for (const { count, counted } of countsOverDefaults(layout)) {
    const present = counted.filter(({ key }) => getOwn(dto, key) !== undefined);
    const judged = (verdict: string): Field[] =>
      present.filter((field) => wasSent(field, dto[field.key]) === verdict);
    const [sure, unsure] = [judged('yes'), judged('perhaps')];
    const likely = count.allowsMore || isRow || sure.length === 0 ? [...sure, ...unsure] : sure;
    const own = likely.length === 0 && count.needsOne ? present.slice(0, 1) : likely;
    for (const field of present) (own.includes(field) ? sent : filled).add(field);
  }
  return [...filled].filter((field) => !sent.has(field)).map(({ key }) => key);
}
