import type { Definition } from '../model/definition';
import { JSON_MODE } from '../model/mode';
import { FAIL, type Memo } from '../model/run';
import { listOf, scalarOf, shapeOf, type Union } from '../model/structure';
import { attempt, firstFit } from '../parse/attempt';
import { exposesSecret, ownEntriesOf, type EntriesOf } from '../shape/exposure';
import { cached } from '../values/cache';
import { isArray, type Dictionary } from '../values/objects';
import { toArray } from './drivers';
import { candidatesFor, makerPlan, taggedMember } from './members';
import { planOf, type Plan } from './plan';
import { writerOf, type Writer } from './row';
import { lenient, STRICT_RESPONSE, type RowTarget } from './row-plan';
import { vary, type Target } from './target';

/** A row may also hold a value in a getter, in what its `toJSON` gives, or as a collection's item. */
const rowEntriesOf: EntriesOf = (value, owners) => {
  const row = value as Dictionary;
  const getters = owners
    .flatMap((owner) => shapeOf(owner)?.layout(JSON_MODE).fields ?? [])
    .filter(({ key }) => !(key in Object.prototype) && !Object.hasOwn(row, key))
    .map(({ key }): [string, unknown] => [key, row[key]]);
  const views = [
    value,
    typeof row.toJSON === 'function' && (row.toJSON as () => unknown)(),
    owners.some(listOf) && !isArray(value) && toArray(value),
  ];
  return [
    ...getters,
    ...views.flatMap((view) => (view && typeof view === 'object' ? ownEntriesOf(view) : [])),
  ];
};

/** Beside `t.bigint()`, the text `'1'` is a bigint, and not the member 1 of an enum. */
const choicesLast = (members: Definition[]): Definition[] =>
  members.sort((a, b) => Number(!!scalarOf(a)?.tags) - Number(!!scalarOf(b)?.tags));

/** Makes the function that gives the plans to try for a row of a union. */
export const memberPlansOf = cached((plan: Plan) => {
  const { definition, mode, target } = plan;
  const union = definition.kind.structure as Union;
  const exact = vary(target as RowTarget, { takesDriverValues: false });
  const safeCandidates = (value: unknown, how: Target): Definition[] =>
    candidatesFor(plan, value, how).filter(
      (member) => !exposesSecret(union, member, value, rowEntriesOf),
    );

  return (value: unknown): readonly Plan[] => {
    const known = makerPlan(plan, value);
    if (known) return [known];
    const tagged = taggedMember(plan, value, target);
    if (tagged) return [planOf(tagged, mode, target)];
    // Every member is tried as it is, before any may convert a driver's value.
    const first = safeCandidates(value, exact);
    const second = exact === target ? [] : choicesLast(safeCandidates(value, target));
    const isSole = second.length === 1 && first.every((member) => member === second[0]);
    return [
      ...(isSole ? [] : first.map((member) => planOf(member, mode, exact))),
      ...second.map((member) => planOf(member, mode, target)),
    ];
  };
});

export function unionWriter(plan: Plan, { memberByValue }: Union): Writer {
  const plansFor = memberPlansOf(plan);
  const memberWriter = (member: Plan): Writer => {
    const write = writerOf(member);
    if (plan.target.makes !== 'dto') return write;
    return (value, run, depth) => {
      const dto = write(value, run, depth);
      const isNew = dto !== value && typeof dto === 'object' && dto !== null;
      if (isNew) memberByValue.set(dto, member.definition);
      return dto;
    };
  };
  const isStrict = (plan.target as RowTarget).ifMissing === STRICT_RESPONSE.ifMissing;
  return (value, run, depth) => {
    const plans = plansFor(value);
    if (plans.length === 1) return memberWriter(plans[0] as Plan)(value, run, depth);
    // What only strictResponses rejects must not go to a later member, which may filter less.
    const isFinal = (index: number, memo: Memo): boolean =>
      isStrict &&
      attempt(writerOf(lenient(plans[index] as Plan)), value, run, depth, memo).value !== FAIL;
    return firstFit(plans.map(memberWriter), { isFinal })(value, run, depth);
  };
}
