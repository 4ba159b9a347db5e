import { faultOf } from '../checks/rules';
import { REQUIRED } from '../issues/faults';
import { FAIL, type Run } from '../model/run';
import type { CrossRule, Layout } from '../model/shape';
import { objectFrom } from '../values/objects';

/** Judges the values of a shape's fields, by position. Tells whether the rule has no objection. */
export type CrossCheck = (values: unknown[], spellings: readonly string[], run: Run) => boolean;

export function crossCheckOf(rule: CrossRule, { fields }: Layout): CrossCheck {
  const positionOf = (key: string | undefined): number =>
    fields.findIndex((field) => field.key === key);
  const named = rule.keys.map((key) => ({ key, position: positionOf(key) }));
  const needed = rule.needs.map(positionOf);
  const reportAt = positionOf(rule.at);

  return (values, spellings, run) => {
    const present = named.filter(({ position }) => values[position] !== undefined);
    if (present.length === 0) return true;
    const spelled = (position: number): string => spellings[position] as string;
    for (const position of needed) {
      if (values[position] === undefined) {
        values[position] = run.failAt(spelled(position), REQUIRED);
      }
    }
    if (named.some(({ position }) => values[position] === FAIL) || !run.mayGoOn()) return false;

    const picked = Object.freeze(
      objectFrom(present.map(({ key, position }) => [key, values[position]])),
    );
    const at = spellings[reportAt];
    const info = run.info();
    if (rule.isAsync) {
      const keys = named.map(({ position }) => spelled(position));
      run.defer({
        keys,
        at,
        judge: async () => faultOf(await rule.check(picked, info), rule.message),
      });
      return true;
    }
    const fault = faultOf(rule.check(picked, info), rule.message);
    if (fault) run.fail(fault, at === undefined ? undefined : { key: at, rest: undefined });
    return !fault;
  };
}
