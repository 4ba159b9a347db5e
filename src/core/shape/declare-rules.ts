import { functionMistake, messageMistake } from '../checks/rules';
import { DefinitionError } from '../issues/errors';
import type { CheckMessage, IssueCode } from '../issues/issue';
import type { CrossRule, ShapeSpec } from '../model/shape';
import { isArray } from '../values/objects';

/** The options of a rule across fields. */
export interface CrossRuleOptions<Key = string> {
  /** The field that a failure is reported at. By default, the struct as a whole. */
  readonly at?: Key;
  readonly message?: CheckMessage;
  /** A code of your own. */
  readonly code?: IssueCode;
  /** Also run when all of the fields are absent. */
  readonly always?: boolean;
}

export type CountOptions<F> = Omit<CrossRuleOptions<keyof F & string>, 'always'> | string;

export function expectKeys({ fields }: ShapeSpec, keys: readonly string[], method: string): void {
  if (keys.some((key) => typeof key === 'object')) {
    throw new DefinitionError(`${method}() takes its keys as strings`);
  }
  const unknown = keys.find((key) => !Object.hasOwn(fields, key));
  if (unknown !== undefined) {
    throw new DefinitionError(`${method}() names ${unknown}, which is not a field`);
  }
}

/** `method` is the one that was called. `given` may be a message in place of the options. */
export function withRule(
  spec: ShapeSpec,
  method: string,
  rule: Pick<CrossRule, 'keys' | 'check' | 'isAsync' | 'coversAll'>,
  given: CrossRuleOptions | string | undefined,
): ShapeSpec {
  const { keys } = rule;
  if (!isArray(keys) || keys.length === 0) {
    throw new DefinitionError(`${method}() must name at least one field, in a list`);
  }
  const {
    at,
    always,
    code,
    message: text,
  } = typeof given === 'string' ? ({ message: given } as CrossRuleOptions) : (given ?? {});
  const message = code === undefined ? text : ({ code, message: text } as CheckMessage);
  const mistake =
    (method.startsWith('check') ? functionMistake(rule.check, method) : undefined) ??
    messageMistake(message) ??
    (typeof (always ?? true) === 'boolean' ? undefined : 'takes always as true or false');
  if (mistake) throw new DefinitionError(`The rule across ${keys.join(', ')} ${mistake}`);
  expectKeys(spec, at === undefined ? keys : [...keys, at], method);
  return {
    ...spec,
    rules: [...spec.rules, { ...rule, keys: [...new Set(keys)], needs: [], at, always, message }],
  };
}

export type CountMethod = 'atLeastOne' | 'exactlyOne' | 'atMostOne';

/** Adds a rule for how many of the keys may be sent. Without keys, it counts all the fields. */
export function withCount(
  spec: ShapeSpec,
  method: CountMethod,
  keys: readonly string[] | undefined,
  options: CrossRuleOptions | string | undefined,
): ShapeSpec {
  const check = { needsOne: method !== 'atMostOne', allowsMore: method === 'atLeastOne' };
  const rule = keys ? { keys, check } : { keys: Object.keys(spec.fields), check, coversAll: true };
  return withRule(spec, method, rule, options);
}
