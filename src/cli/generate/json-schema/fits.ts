import { createContext, runInContext } from 'node:vm';
import { t, type Type } from '../../../core/index';
import { once } from '../../../core/values/cache';
import { isArray, isRecord, objectFrom } from '../../../core/values/objects';
import type { Node } from '../document/node';
import { mayBeMissing, type Call, type Description } from '../printer/description';
import type { Context } from './context';

const MAX_PATTERN_MS = 1000;

const sandbox = once(() => createContext());

/** For code that runs a document's pattern on a document's text, which may never end. Only a script can be stopped. */
export function inTime<Result>(at: Node, act: () => Result): Result {
  try {
    return runInContext('act()', Object.assign(sandbox(), { act }), {
      timeout: MAX_PATTERN_MS,
    }) as Result;
  } catch (error) {
    if ((error as { code?: unknown }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw at.error(`a pattern needs more than ${MAX_PATTERN_MS} ms for this value`);
  }
}

type Methods = Record<string, (...values: readonly unknown[]) => Type>;

/** Whether a value passes the built-in checks among the calls. */
function passes(base: Type, calls: readonly Call[], value: unknown, at: Node): boolean {
  const checks = calls
    .filter((call) => typeof call !== 'string')
    .filter(({ method }) => method !== 'default');
  const type = checks.reduce(
    (each, { method, values }) =>
      ((each as unknown as Methods)[method] as Methods[string]).call(each, ...values),
    base,
  );
  const test = (): boolean => type.safeParse(value).ok;
  return checks.some(({ method }) => method === 'pattern') ? inTime(at, test) : test();
}

/** Whether the generated type will take a value of the document whole, as a default or as a member of an enum. */
export function fits(
  root: Description,
  at: Node,
  context: Context,
  given: unknown = at.data,
): boolean {
  /** `tried` are the names that have not taken this value. */
  function takes(type: Description, value: unknown, tried = new Set<string>()): boolean {
    const { calls = [] } = type;
    const all = (part: Description | undefined, items: readonly unknown[]): boolean =>
      items.every((item) => part !== undefined && takes(part, item));
    switch (type.form) {
      case 'leaf':
        return (
          type.name !== 'null' &&
          passes(((t as unknown as Methods)[type.name] as Methods[string])(), calls, value, at)
        );
      case 'literal':
        return type.value === value;
      case 'reference': {
        const target = tried.has(type.name) ? undefined : context.lookUp(type.name);
        return target !== undefined && takes(target, value, tried.add(type.name));
      }
      case 'union':
        return type.parts.some((part) => takes(part, value, tried));
      case 'tuple':
        return (
          isArray(value) &&
          value.length === type.parts.length &&
          type.parts.every((part, index) => takes(part, value[index])) &&
          passes(t.array(t.unknown()), calls, value, at)
        );
      case 'array':
      case 'set':
        return (
          isArray(value) &&
          all(type.parts[0], value) &&
          passes(t.array(t.unknown()), calls, value, at)
        );
      case 'record':
      case 'map':
        return (
          isRecord(value) &&
          all(type.parts[0], Object.keys(value)) &&
          all(type.parts[1], Object.values(value)) &&
          passes(t.record(t.string(), t.unknown()), calls, value, at)
        );
      case 'shape': {
        if (!isRecord(value)) return false;
        const types = new Map(type.fields.map(({ key, type: own }) => [key, own]));
        const open = t.object(
          objectFrom(type.fields.map(({ key }) => [key, t.unknown().optional()])) as never,
        );

        return (
          !Object.hasOwn(value, '__proto__') &&
          Object.entries(value).every(([key, item]) => all(types.get(key) ?? type.rest, [item])) &&
          type.fields.every(
            ({ key, type: own }) => Object.hasOwn(value, key) || mayBeMissing(own),
          ) &&
          passes(open, calls, value, at)
        );
      }
    }
  }
  return takes(root, given);
}
