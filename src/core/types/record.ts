import { COLLIDING, collisionCheck } from '../checks/collisions';
import { maxEntries, minEntries } from '../checks/sizes';
import { CONFLICT, NOT_AN_OBJECT, UNKNOWN_KEY } from '../issues/common';
import type { CheckMessage } from '../issues/issue';
import { bare, definitionOf, type Definition } from '../model/definition';
import type { Holds, InputValue, Schema, Value } from '../model/infer';
import type { Describer, JsonSchema, Kind } from '../model/kind';
import type { Mode } from '../model/mode';
import { FAIL, type Reader, type Run } from '../model/run';
import { contentOf, scalarOf } from '../model/structure';
import { fullReaderOf } from '../parse/readers';
import {
  type Dictionary,
  freezeCollection,
  isMap,
  isPlainObject,
  isRecord,
  objectFrom,
} from '../values/objects';
import { spellKey } from '../write/dto';
import { Type } from './type';

type Entry = [key: unknown, value: unknown];

function entriesReader(
  keyType: Definition,
  valueType: Definition,
  mode: Mode,
  maxSize: number,
  build: (entries: Entry[], run: Run) => unknown,
): Reader {
  // A key is always text, and is never missing.
  const readKey = fullReaderOf({ ...keyType, optional: false, default: undefined }, mode.asText());
  const readValue = fullReaderOf(valueType, mode);

  return (input, run, depth) => {
    if (!isRecord(input) && !isMap(input)) return run.fail(NOT_AN_OBJECT);
    if (depth >= run.maxDepth) return run.failTooDeep();
    const entries: Entry[] = [];
    const seen = new Set<string>();
    let invalidCount = 0;
    const map = isMap(input) ? input : undefined;
    for (const sentKey of map?.keys() ?? Object.keys(input)) {
      if (entries.length + invalidCount > maxSize) break;
      const sentValue = map ? map.get(sentKey) : (input as Dictionary)[sentKey as string];
      const place = typeof sentKey === 'string' ? sentKey : spellKey(keyType, sentKey);
      let key =
        place === '__proto__'
          ? run.failAt(place, UNKNOWN_KEY)
          : run.readAt(input, place, readKey, place, depth + 1);
      if (key !== FAIL) {
        // Cleaning a key may turn it into another.
        const spelled = spellKey(keyType, key);
        if (spelled === '__proto__') key = run.failAt(place, UNKNOWN_KEY);
        else if (seen.size === seen.add(spelled).size) key = run.failAt(place, CONFLICT);
      }
      const value = key === FAIL ? FAIL : run.readAt(input, place, readValue, sentValue, depth + 1);
      if (run.truncated) return FAIL;
      if (value === FAIL) invalidCount++;
      else if (value !== undefined) entries.push([key, value]);
    }
    return invalidCount === 0 ? build(entries, run) : FAIL;
  };
}

function describeKeys(
  keyType: Definition,
  describer: Describer,
  mode: Mode,
): JsonSchema | undefined {
  const schema = describer.describe({ ...keyType, named: undefined }, mode);
  if (schema.type === 'string') return Object.keys(schema).length > 1 ? schema : undefined;
  const tags = scalarOf(keyType)?.tags;
  if (tags) return { enum: tags.map(String) };
  return schema.type === 'integer' ? { pattern: '^[+-]?[0-9]+$' } : undefined;
}

function toMap(entries: Entry[], run: Run, { freeze }: Mode): unknown {
  const fitsHash = collisionCheck(entries.length);
  if (!entries.every(([key]) => fitsHash(key))) return run.fail(COLLIDING);
  const map = new Map(entries);
  return freeze ? freezeCollection(map) : map;
}

function entriesKind(keyType: Definition, valueType: Definition, asMap: boolean): Kind {
  function toObject(entries: Entry[], { freeze }: Mode): object {
    const object = objectFrom(entries.map(([key, value]) => [spellKey(keyType, key), value]));
    return freeze ? Object.freeze(object) : object;
  }
  const isSpelled = ['value', 'members'].includes(contentOf(keyType));
  return {
    structure: { form: asMap ? 'map' : 'record', key: keyType, value: valueType },
    takes: () => ['object', 'other'],
    owns: asMap ? isMap : isPlainObject,
    patch: (deepen) => entriesKind(keyType, deepen(valueType), asMap),
    reader: (mode, maxSize = Infinity) =>
      entriesReader(keyType, valueType, mode, maxSize, (entries, run) =>
        asMap ? toMap(entries, run, mode) : toObject(entries, mode),
      ),
    schema(describer, mode) {
      const propertyNames = describeKeys(keyType, describer, mode);
      const additionalProperties = describer.describe(valueType, mode);
      return { type: 'object', ...(propertyNames && { propertyNames }), additionalProperties };
    },
    mistake:
      isSpelled || keyType.kind.mistake
        ? undefined
        : 'needs a key type that text can spell, such as t.string()',
  };
}

/** The type of `t.record()` and `t.map()`. */
export class EntriesType<Output, In> extends Type<Output, In> {
  /** At least this many entries. */
  min(count: number, message?: CheckMessage): this {
    return this.must(minEntries(count), message);
  }

  /** At most this many entries. */
  max(count: number, message?: CheckMessage): this {
    return this.must(maxEntries(count), message);
  }
}

/** A record does not have to hold every key of an enum. */
type RecordOf<Key, Item> = [Key] extends [string | number]
  ? string extends Key
    ? Readonly<Record<string, Item>>
    : number extends Key
      ? Readonly<Record<number, Item>>
      : Readonly<Partial<Record<Key, Item>>>
  : Readonly<Record<string, Item>>;

/** An object with checked keys and values. Its keys are read as text. */
export const record = <K extends Schema, V extends Schema>(
  key: K,
  value: V,
): EntriesType<RecordOf<Value<K>, Value<V>>, RecordOf<InputValue<K>, InputValue<V>>> &
  Holds<{ entry: V }> =>
  new EntriesType(bare(entriesKind(definitionOf(key), definitionOf(value), false)));

/** A readonly Map with checked keys and values. On the wire it is an object. */
export const map = <K extends Schema, V extends Schema>(
  key: K,
  value: V,
): EntriesType<
  ReadonlyMap<Value<K>, Value<V>>,
  RecordOf<InputValue<K>, InputValue<V>> | ReadonlyMap<Value<K>, InputValue<V>>
> &
  Holds<{ entry: V }> =>
  new EntriesType(bare(entriesKind(definitionOf(key), definitionOf(value), true)));
