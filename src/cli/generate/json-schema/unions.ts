import type { Node } from '../document/node';
import { isNull, partsIn, type Description } from '../printer/description';
import { codeOf } from '../printer/expressions';
import { isUnknown, NEVER, UNKNOWN } from './context';

/** The most members, other than literals, that a union may have. Each is compared with each. */
const MAX_MEMBERS = 1000;

/** Where a union or a list stands, by its parts. Some warnings have to wait until all types are known. */
export const places = new WeakMap<readonly Description[], Node>();

export const mayFilter = (type: Description): boolean =>
  type.form === 'shape' || type.form === 'reference' || partsIn(type).some(mayFilter);

/** The members are flat, and each stands once. */
export function unionOf(members: readonly Description[], at: Node | undefined): Description {
  const flat = members
    .flatMap((member) => (member.form === 'union' && !member.calls ? member.parts : member))
    .filter((member) => member !== NEVER);
  // Beside a member that takes all, the others stay only to filter what fits them.

  const kept = flat.some(isUnknown) ? [...flat.filter(mayFilter), UNKNOWN] : flat;
  const [present, nulls] = [kept.filter((member) => !isNull(member)), kept.filter(isNull)];
  const distinct =
    present.length > 1
      ? [...new Map(present.map((member) => [codeOf(member), member])).values()]
      : present;
  const parts = [...distinct, ...nulls.slice(0, 1)];
  if (parts.length < 2) return parts[0] ?? NEVER;
  if (at && parts.filter(({ form }) => form !== 'literal').length > MAX_MEMBERS) {
    throw at.error(`this union has more than ${MAX_MEMBERS} members`);
  }
  const inner = members.flatMap(
    (member) => (member.form === 'union' && places.get(member.parts)) || [],
  );
  const place = at?.kind === 'list' ? at : (inner[0] ?? at);
  if (place) places.set(parts, place);
  return { form: 'union', parts };
}
