import { maxItems, minItems } from '../checks/sizes';
import { unique } from '../checks/unique';
import type { ItemsReader } from '../compile/items';
import { DEFINITION, type Definition, type Kind } from '../definition';
import { NOT_AN_ARRAY } from '../issues/faults';
import type { Mode } from '../mode';
import { blankOf } from '../parse/reader';
import { FAIL, type Reader, type Run } from '../parse/run';
import { listFinder } from '../text/lists';
import { isArray, isSet } from '../values/objects';
import { Type } from './type';

/** What tells an array, a tuple and a set apart. */
export interface ListSpec extends Pick<Kind, 'owns' | 'write' | 'schema'> {
  readonly items: readonly Definition[];
  readonly isCsv?: boolean;
  readonly takesSets?: boolean;
  readItems(mode: Mode): ItemsReader;
  /** Makes the result from the values of the items. */
  finish(mode: Mode): (values: unknown[], run: Run) => unknown;
}

export type ListKind = Kind & { readonly list: ListSpec };

export function listKind(list: ListSpec): ListKind {
  const { items, isCsv = false, takesSets, owns, write, schema } = list;
  return {
    list,
    owns,
    write,
    schema,
    parts: () => items,
    spelling: isCsv ? 'csv' : undefined,
    takes(mode) {
      if (mode.isText) return ['array', 'object', 'string', 'number', 'boolean', 'other'];
      return takesSets ? ['array', 'other'] : ['array'];
    },
    // In XML, an empty element is an empty list.
    blank: (mode) => (mode.source === 'xml' ? '' : undefined),
    isBlank: (input, mode) => isArray(input) && input[0] === '' && saysNothing(input, items, mode),
    reader(mode) {
      const readItems = list.readItems(mode);
      const finish = list.finish(mode);
      const read: Reader = (sent, run, depth) => {
        const input = takesSets && isSet(sent) ? [...sent] : sent;
        if (!isArray(input)) return run.fail(NOT_AN_ARRAY);
        if (depth >= run.maxDepth) return run.failTooDeep();
        const values = readItems(input, run, depth);
        return values === FAIL ? FAIL : finish(values, run);
      };
      if (!mode.isText) return read;
      const readText = textListReader(read, listFinder(mode, isCsv, items[0]));
      if (isCsv || mode.source !== 'text' || items[0]?.kind.isFile) return readText;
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
    const mark = run.notes.length;
    const value = read(list.items, run, depth);
    // The gaps are closed in the value, but an error names the index that the client sent.
    if (list.indexes) {
      for (const note of run.notes.slice(mark)) {
        const key = note.trail && list.indexes[note.trail.key as number];
        if (key !== undefined) note.trail = { key, rest: note.trail?.rest };
      }
    }
    return value;
  };
}

const keep = (values: unknown[]): unknown => values;

export const finishArray = ({ freeze }: Mode): ((values: unknown[]) => unknown) =>
  freeze ? Object.freeze : keep;

/** The type of `t.array()` and `t.tuple()`. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- `unique` needs it
export class ListType<Output, In, Item> extends Type<Output, In> {
  /** At least this many items. */
  min(count: number, message?: string): this {
    return this.must(minItems(count), message);
  }

  /** At most this many items. */
  max(count: number, message?: string): this {
    return this.must(maxItems(count), message);
  }

  /** Exactly this many items. */
  length(count: number, message?: string): this {
    return this.min(count, message).max(count, message);
  }

  /** No two items are equal by value, or have an equal `by`. */
  unique(by?: ((item: Item) => unknown) | string, message?: string): this {
    if (typeof by === 'string') return this.unique(undefined, by);
    return this.step(unique(by as ((item: unknown) => unknown) | undefined, message));
  }

  /** In text, commas separate the items: `ids=1,2`. */
  csv(): this {
    return this.relist({ isCsv: true });
  }

  /** @internal */
  protected relist(changes: Partial<ListSpec>): this {
    const { list } = this[DEFINITION].kind as ListKind;
    return this.derive({ kind: listKind({ ...list, ...changes }) });
  }
}
