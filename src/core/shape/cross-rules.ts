import { ruleIssuesOf, wordingOf } from '../checks/rules';
import { REQUIRED } from '../issues/common';
import type { RawIssue } from '../issues/issue';
import { withMessages } from '../model/messages';
import { FAIL, type RuleIssue, type Run } from '../model/run';
import type { CrossRule, Field, Layout } from '../model/shape';
import { objectFrom, type Dictionary } from '../values/objects';
import { countTest } from './sent-keys';

/** A shape's fields by position, while they are read. */
export interface Reading {
  readonly input: Dictionary;
  readonly values: unknown[];
  readonly spellings: readonly string[];
}

/** Tells whether a rule has no objection. */
export type CrossCheck = (reading: Reading, run: Run) => boolean;

export function crossCheckOf(rule: CrossRule, layout: Layout): CrossCheck {
  const { fields } = layout;
  const { check, message } = rule;
  const positionOf = (key: unknown): number => fields.findIndex((field) => field.key === key);
  const named = rule.keys.map((key) => ({ key, position: positionOf(key) }));
  const needed = rule.needs.map(positionOf);

  /** Puts an issue below `at`, or else spells the field that it starts with as the client did. */
  const locate = (
    ruleIssues: RuleIssue[] | undefined,
    spellings: readonly string[],
  ): RuleIssue[] | undefined =>
    ruleIssues?.map(({ issue, path }) => ({
      issue,
      path: (rule.at === undefined ? path : [rule.at, ...path]).map((key, level) =>
        level ? key : (spellings[positionOf(key)] ?? key),
      ),
    }));

  if (typeof check !== 'function') {
    const counted = named.map(({ position }) => fields[position] as Field);
    const params = { keys: Object.freeze(counted.map((field) => field.wireName)) };
    const fits = countTest(rule.keys, check, layout);
    const hasAny = countTest(rule.keys, { needsOne: true, allowsMore: true }, layout);
    return ({ input, spellings }, run) => {
      if (fits(input)) return true;
      const issue: RawIssue = {
        code: hasAny(input) ? 'conflict' : 'required',
        variant: 'keys',
        params,
        ...wordingOf(message),
      };
      return run.report(locate([{ issue, path: [] }], spellings));
    };
  }

  return ({ values, spellings }, run) => {
    const present = named.filter(({ position }) => values[position] !== undefined);
    if (present.length === 0 && !rule.always) return true;
    const spelled = (position: number): string => spellings[position] as string;
    for (const position of needed) {
      if (values[position] === undefined) {
        const issue = withMessages(REQUIRED, fields[position]?.definition.messages);
        // It is the field's issue, and not the shape's own.
        values[position] = run.fail(issue, { key: spelled(position), rest: undefined });
      }
    }
    if (named.some(({ position }) => values[position] === FAIL) || !run.mayGoOn()) return false;
    if (run.skipsUserCode) return true;

    const picked = Object.freeze(
      objectFrom(present.map(({ key, position }) => [key, values[position]])),
    );
    const info = run.info();
    const judge = (verdict: unknown) => locate(ruleIssuesOf(verdict, message), spellings);
    if (!rule.isAsync) return run.report(judge(check(picked, info)));
    run.defer({
      keys: named.map(({ position }) => spelled(position)),
      judge: async () => judge(await check(picked, info)),
    });
    return true;
  };
}
