import type { Node } from '../document/node';
import { isNull, type Description } from '../printer/description';
import { codeOf } from '../printer/expressions';
import { isUnknown, NEVER, UNKNOWN } from './context';

/** The most members, other than literals, that a union may have. Each is compared with each. */
const MAX_MEMBERS = 1000;

/** Where each union stands, by its members. They are ordered once all types are known. */
export const unionPlaces = new WeakMap<readonly Description[], Node>();

/** The members are flat, and each stands once. */
export function unionOf(members: readonly Description[], at: Node | undefined): Description {
  if (members.some(isUnknown)) return UNKNOWN;
  const flat = members
    .flatMap((member) => (member.form === 'union' && !member.calls ? member.parts : member))
    .filter((member) => member !== NEVER);
  const [present, nulls] = [flat.filter((member) => !isNull(member)), flat.filter(isNull)];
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
    (member) => (member.form === 'union' && unionPlaces.get(member.parts)) || [],
  );
  const place = at?.kind === 'list' ? at : (inner[0] ?? at);
  if (place) unionPlaces.set(parts, place);
  return { form: 'union', parts };
}
