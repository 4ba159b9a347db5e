import { definitionOf, type Definition } from '../model/definition';
import { cachedByMode, type Mode } from '../model/mode';
import type { CrossRule, Field, Layout, ShapeSpec } from '../model/shape';
import { isRename, renameKey } from '../text/rename';
import { isArray, isPlainObject } from '../values/objects';
import { restOf } from './spec';

const OPTIONS = [
  'strict',
  'rest',
  'ignore',
  'rename',
  'ignoreCase',
  'freeze',
  'name',
  'description',
];

export const layoutOf = cachedByMode(
  (spec: ShapeSpec, mode): Layout => new FieldLayout(spec, mode),
);

class FieldLayout implements Layout {
  readonly mode: Mode;
  readonly fields: readonly Field[];
  readonly rules: readonly CrossRule[];
  readonly rest: Definition | undefined;
  readonly ignored: readonly string[];
  readonly isStrict: boolean;
  readonly ignoresCase: boolean;
  readonly mistake: string | undefined;
  readonly #indexes = new Map<string, number>();

  constructor(spec: ShapeSpec, outer: Mode) {
    const { strict, freeze, ignoreCase, rename } = spec.options;
    const isHeader = outer.source === 'header';
    this.mode = outer.with({
      strict: strict ?? outer.strict,
      freeze: freeze ?? outer.freeze,
      ignoreCase: ignoreCase ?? outer.ignoreCase,
      rename: isRename(rename) ? rename : outer.rename,
    });
    this.rules = spec.rules;
    this.rest = restOf(spec);
    this.isStrict = this.mode.strict && !this.rest && !isHeader && outer.source !== 'cookie';
    this.ignoresCase = this.mode.ignoreCase || isHeader;
    const declared = isPlainObject(spec.fields) ? Object.entries(spec.fields) : [];
    this.fields = declared.map(([key, schema]) => this.#fieldOf(key, definitionOf(schema)));
    const { ignore = [] } = spec.options;
    this.ignored = [ignore].flat();
    this.mistake =
      this.#indexNames() ??
      specMistake(spec) ??
      outputMistake(this.fields) ??
      (isArray(ignore) &&
      ignore.every((key) => typeof key === 'string' && this.indexOf(key) === undefined)
        ? undefined
        : 'needs a list of keys that are no fields as ignore');
  }

  ignores(key: string): boolean {
    return this.ignored.some((name) => this.#fold(name) === this.#fold(key));
  }

  indexOf(key: string): number | undefined {
    return this.#indexes.get(this.#fold(key));
  }

  #fold(name: string): string {
    return this.ignoresCase ? name.toLowerCase() : name;
  }

  #fieldOf(key: string, definition: Definition): Field {
    const { rename, source } = this.mode;
    const aliases = definition.aliases ?? [rename ? renameKey(key, rename) : key];
    // A proxy that strips a trusted header would not strip it under its property name.
    const names = [...new Set(source === 'header' ? aliases : [...aliases, key])];
    const [wireName = key] = names;
    return { key, definition, names, wireName, outputName: definition.outputName ?? wireName };
  }

  #indexNames(): string | undefined {
    for (const [index, { key, names, outputName }] of this.fields.entries()) {
      if (names.some((name) => typeof name !== 'string')) {
        return `has an alias on ${key} that is no string`;
      }
      if ([key, outputName, ...names].includes('__proto__')) {
        return `cannot have ${key} named __proto__`;
      }
      for (const name of names) {
        const other = this.fields[this.indexOf(name) ?? index] as Field;
        if (other.key !== key) {
          return `has two fields, ${other.key} and ${key}, on the wire name ${name}`;
        }
        this.#indexes.set(this.#fold(name), index);
      }
    }
    return undefined;
  }
}

function specMistake({ fields, options }: ShapeSpec): string | undefined {
  if (!isPlainObject(fields)) return 'needs a plain object of fields';
  const unknown = Object.keys(options).find((option) => !OPTIONS.includes(option));
  if (unknown) return `has the option ${unknown}, which is not one of ${OPTIONS.join(', ')}`;
  if (options.rename !== undefined && !isRename(options.rename)) {
    return 'has a rename that is not snake, kebab, camel or pascal';
  }
  return options.strict && options.rest ? 'cannot both be strict and keep the rest' : undefined;
}

function outputMistake(fields: readonly Field[]): string | undefined {
  const writers = new Map<string, string>();
  for (const { key, outputName } of fields) {
    const other = writers.get(outputName);
    if (other !== undefined) return `has two fields, ${other} and ${key}, written as ${outputName}`;
    writers.set(outputName, key);
  }
  return undefined;
}
