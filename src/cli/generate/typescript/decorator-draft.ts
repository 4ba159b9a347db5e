import type { Type } from 'ts-morph';
import { chain, leaf, leafNameOf, type Description } from '../printer/description';
import { outputOf } from '../printer/expressions';
import type { Check } from './decorator-checks';
import { partsOf } from './shapes';

const BASES = {
  string: leaf('string'),
  number: leaf('number'),
  boolean: leaf('boolean'),
  date: leaf('datetime', 'Date'),
};

type Kind = NonNullable<Check['on']>;

function kindOf(type: Type): Kind | undefined {
  const isAll = (test: (part: Type) => boolean): boolean => partsOf(type).every(test);
  if (isAll((part) => part.isString() || part.isStringLiteral() || part.isTemplateLiteral())) {
    return 'string';
  }
  if (isAll((part) => part.isNumber() || part.isNumberLiteral())) return 'number';
  if (isAll((part) => part.isBooleanLiteral())) return 'boolean';
  return type.getSymbol()?.getName() === 'Date' ? 'date' : undefined;
}

/** One value of a field, or of its list, while the decorators are gathered. */
export class Draft {
  /** class-transformer runs before any check, wherever its decorators stand. */
  readonly cleaning: string[] = [];
  private readonly calls: string[] = [];
  private kind: Kind | undefined;

  constructor(
    type: Type,
    private base: Description,
  ) {
    this.kind = kindOf(type);
  }

  get isScalar(): boolean {
    return this.kind !== undefined;
  }

  get isOpen(): boolean {
    return leafNameOf(this.base) === 'unknown';
  }

  get isText(): boolean {
    return leafNameOf(this.base) === 'string';
  }

  /** As at run time, the decorator counts, whatever the declared type says. False where the two cannot be combined. */
  add({ on, type, calls = [] }: Check): boolean {
    if (on === 'list') return false;
    const isNarrowed = this.kind === on && !this.isOneOf('string', 'number', 'boolean', 'datetime');
    if (on && this.kind !== on) [this.kind, this.base] = [on, BASES[on]];
    if (type && !isNarrowed) {
      const name = type === 't.int()' ? 'int' : 'other';
      this.base = { form: 'leaf', name, code: type, output: outputOf(this.base) };
    }
    this.calls.push(...calls);
    return true;
  }

  /** The methods that the final type does not have: an enum has no `min`. */
  get mismatches(): string[] {
    return this.isOneOf('string', 'number', 'int', 'datetime')
      ? []
      : [...this.cleaning, ...this.calls].filter((call) => !/^(?:check|coerce)\(/.test(call));
  }

  private isOneOf(...names: string[]): boolean {
    return names.includes(leafNameOf(this.base) ?? '');
  }

  finish(): Description {
    // A `max` that stands first shields a pattern from long input.
    const rank = (call: string): number =>
      /^(?:min|max)\(/.test(call) ? 0 : call.startsWith('check(') ? 2 : 1;
    const calls = [...this.cleaning, ...[...new Set(this.calls)].sort((a, b) => rank(a) - rank(b))];
    return chain(
      this.base,
      calls.filter((call) => !this.mismatches.includes(call)),
    );
  }
}
