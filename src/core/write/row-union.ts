import type { Definition } from '../model/definition';
import type { Union } from '../model/structure';
import { firstFit } from '../parse/attempt';
import { exposesSecret } from '../shape/exposure';
import { memberByTag } from '../shape/row-tags';
import { cached } from '../values/cache';
import { candidatesFor, makerPlan } from './members';
import { planOf, type Plan } from './plan';
import { writerOf, type Writer } from './row';
import type { RowTarget } from './row-plan';
import { vary, type Target } from './target';

/** Makes the function that gives the plans to try for a row of a union. */
export const memberPlansOf = cached((plan: Plan) => {
  const { definition, mode, target } = plan;
  const union = definition.kind.structure as Union;
  const exact = vary(target as RowTarget, { takesDriverValues: false });
  const safeCandidates = (value: unknown, how: Target): Definition[] =>
    candidatesFor(plan, value, how).filter((member) => !exposesSecret(union, member, value));

  return (value: unknown): readonly Plan[] => {
    const known = makerPlan(plan, value);
    if (known) return [known];
    const tagged = memberByTag(union, value);
    if (tagged) return [planOf(tagged, mode, target)];
    // Every member is tried as it is, before any may convert a driver's value.
    const first = safeCandidates(value, exact);
    const second = exact === target ? [] : safeCandidates(value, target);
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
  return (value, run, depth) => {
    const writers = plansFor(value).map(memberWriter);
    return (writers.length === 1 ? (writers[0] as Writer) : firstFit(writers))(value, run, depth);
  };
}
