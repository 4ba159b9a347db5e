import { isMessage } from '../checks/rules';
import { maxItems, minItems } from '../checks/sizes';
import { unique } from '../checks/unique';
import { fastPaths } from '../fast-paths';
import { NOT_AN_ARRAY } from '../issues/common';
import type { CheckMessage } from '../issues/issue';
import { DEFINITION, type Definition } from '../model/definition';
import type { Kind } from '../model/kind';
import type { Mode } from '../model/mode';
import type { Reader, Run } from '../model/run';
import { isFile, type List } from '../model/structure';
import { plainItemsReader } from '../parse/items';
import { blankOf, fullReaderOf } from '../parse/readers';
import { isArray, isSet } from '../values/objects';
import { listFinder } from './text-lists';
import { Type } from './type';

type ListReader = (items: readonly unknown[], run: Run, depth: number) => unknown;

/** What tells an array, a tuple and a set apart. */
export interface ListSpec extends Pick<Kind, 'owns' | 'schema'> {
  readonly structure: List;
  /** Makes the result from the items, of which it takes no more than one past `maxSize`. */
  readItems(mode: Mode, maxSize: number): ListReader;
}

export type ListKind = Kind & { readonly list: ListSpec };

export function listKind(list: ListSpec): ListKind {
  const { structure, owns, schema } = list;
  const { items, isCsv = false } = structure;
  const takesSets = structure.form === 'set';
  return {
    list,
    structure,
    owns,
    schema,
    takes(mode) {
      if (mode.isText) return ['array', 'object', 'string', 'number', 'boolean', 'other'];
      return takesSets ? ['array', 'other'] : ['array'];
    },
    blank: {
      // In XML, an empty element is an empty list.
      means: (mode) => (mode.source === 'xml' ? '' : undefined),
      includes: (input, mode) =>
        isArray(input) && input[0] === '' && saysNothing(input, items, mode),
    },
    reader(mode, maxSize = Infinity) {
      const readItems = list.readItems(mode, maxSize);
      const read: Reader = (sent, run, depth) => {
        const input = takesSets && isSet(sent) ? [...sent] : sent;
        if (!isArray(input)) return run.fail(NOT_AN_ARRAY);
        if (depth >= run.maxDepth) return run.failTooDeep();
        return readItems(input, run, depth);
      };
      if (!mode.isText) return read;
      const readText = textListReader(read, listFinder(structure, mode));
      if (isCsv || mode.source !== 'text' || isFile(items[0])) return readText;
      return (input, run, depth) => {
        if (typeof input === 'string') return read([input], run, depth);
        return isArray(input) ? read(input, run, depth) : readText(input, run, depth);
      };
    },
  };
}

const saysNothing = (
  input: readonly unknown[],
  items: readonly Definition[],
  mode: Mode,
): boolean =>
  input.every((value) => value === '') &&
  items.every((item) => !item.default && blankOf(item, mode) === undefined);

function textListReader(read: Reader, findList: ReturnType<typeof listFinder>): Reader {
  return (input, run, depth) => {
    const list = typeof input === 'object' && isSet(input) ? undefined : findList(input);
    if (!list) return read(input, run, depth);
    const mark = run.log.length;
    const value = read(list.items, run, depth);
    // The gaps are closed in the value, but an error names the index that the client sent.
    if (list.indexes) {
      for (const entry of run.log.slice(mark)) {
        const key = entry.trail && list.indexes[entry.trail.key as number];
        if (key !== undefined) entry.trail = { key, rest: entry.trail?.rest };
      }
    }
    return value;
  };
}

/** The loop over a list of one type: generated if that is allowed, and otherwise plain. */
export function arrayReader(item: Definition, mode: Mode, maxSize: number): ListReader {
  const read = fullReaderOf(item, mode);
  const readItems = fastPaths?.unrolledItems(item, mode) ?? plainItemsReader(() => read);
  const { freeze } = mode;
  return (items, run, depth) => {
    const count = items.length > maxSize ? maxSize + 1 : items.length;
    const values = readItems(items, count, run, depth);
    return freeze ? Object.freeze(values) : values;
  };
}

/** The type of `t.array()` and `t.tuple()`. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- `unique` needs it
export class ListType<Output, In, Item> extends Type<Output, In> {
  /** At least this many items. */
  min(count: number, message?: CheckMessage): this {
    return this.must(minItems(count), message);
  }

  /** At most this many items. */
  max(count: number, message?: CheckMessage): this {
    return this.must(maxItems(count), message);
  }

  /** Exactly this many items. */
  length(count: number, message?: CheckMessage): this {
    return this.min(count, message).max(count, message);
  }

  /** No two items are equal by value, or have an equal `by`. */
  unique(by?: ((item: Item) => unknown) | CheckMessage, message?: CheckMessage): this {
    if (isMessage(by)) return this.unique(undefined, by);
    return this.step(unique(by as ((item: unknown) => unknown) | undefined, message));
  }

  /** In text, commas separate the items: `ids=1,2`. */
  csv(): this {
    const { list } = this[DEFINITION].kind as ListKind;
    return this.relist({ structure: { ...list.structure, isCsv: true } });
  }

  /** @internal */
  protected relist(changes: Partial<ListSpec>): this {
    const { list } = this[DEFINITION].kind as ListKind;
    return this.derive({ kind: listKind({ ...list, ...changes }) });
  }
}
