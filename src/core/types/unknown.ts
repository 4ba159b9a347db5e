import { UNKNOWN_KEY } from '../issues/common';
import { bare } from '../model/definition';
import { EmbeddedJson } from '../model/embedded';
import { ANY_INPUT, type Kind } from '../model/kind';
import type { Mode } from '../model/mode';
import { FAIL, type Reader, type Run } from '../model/run';
import { plainItemsReader } from '../parse/items';
import { BARE, issueOfMarker, unwrap } from '../text/markers';
import { isArray, isPlainObject, setOwn, type Dictionary } from '../values/objects';
import { byIndex } from './text-lists';
import { Type } from './type';

/** Copies any data, so that it can be frozen, within the limits that apply to typed data. */
export function untypedReader(mode: Mode): Reader {
  const { freeze, isText } = mode;
  const readItems = plainItemsReader(() => read);

  function readEntries(input: Dictionary, run: Run, depth: number): unknown {
    const copy: Dictionary = {};
    let isValid = true;
    for (const key of Object.keys(input)) {
      const value =
        key === '__proto__'
          ? run.failAt(key, UNKNOWN_KEY)
          : run.readAt(input, key, read, input[key], depth + 1);
      if (run.truncated) return FAIL;
      if (value === FAIL) isValid = false;
      else setOwn(copy, key, value);
    }
    return isValid ? copy : FAIL;
  }

  const read: Reader = (input, run, depth) => {
    if (typeof input === 'symbol') {
      const issue = issueOfMarker(input);
      return issue ? run.fail(issue) : input === BARE ? '' : input;
    }
    if (!isArray(input) && !isPlainObject(input)) {
      return input instanceof EmbeddedJson
        ? input.readBy(untypedReader(mode.with({ source: 'json' })), run, depth)
        : unwrap(input);
    }
    if (depth >= run.maxDepth) return run.failTooDeep();
    const items = isArray(input) ? input : isText ? listWithoutGaps(input) : undefined;
    const copy = items
      ? readItems(items, items.length, run, depth)
      : readEntries(input as Dictionary, run, depth);
    return freeze ? Object.freeze(copy) : copy;
  };
  return read;
}

/** With no type to ask, `a[0]&a[1]` is a list, and `a[5]&a[9]` keeps its keys. */
function listWithoutGaps(input: Dictionary): readonly unknown[] | undefined {
  const list = byIndex(input);
  return list?.indexes?.every((index, position) => index === position) ? list.items : undefined;
}

export const UNKNOWN: Kind = {
  structure: { form: 'untyped' },
  takes: () => ANY_INPUT,
  reader: untypedReader,
  blank: { means: () => '' },
  owns: () => true,
  schema: () => ({}),
};

/** Any value, `null` too. The key is still required, and the limit on depth still holds. */
export const unknown = (): Type => new Type(bare(UNKNOWN));
