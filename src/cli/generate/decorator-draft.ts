import type { Type } from 'ts-morph';
import type { Check } from './decorator-checks';
import type { Expression } from './scope';
import { partsOf } from './shapes';
import { chain, plain } from './text';

const BASES = {
  string: plain('string'),
  number: plain('number'),
  boolean: plain('boolean'),
  date: { code: 't.datetime()', output: 'Date' },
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
    private base: Expression,
  ) {
    this.kind = kindOf(type);
  }

  get isScalar(): boolean {
    return this.kind !== undefined;
  }

  get isOpen(): boolean {
    return this.base.code === 't.unknown()';
  }

  get isText(): boolean {
    return this.base.code.startsWith('t.string()');
  }

  /** As at run time, the decorator counts, whatever the declared type says. False where the two cannot be combined. */
  add({ on, type, calls = [] }: Check): boolean {
    if (on === 'list') return false;
    const isNarrowed =
      this.kind === on && !/^t\.(?:string|number|boolean|datetime)\(\)/.test(this.base.code);
    if (on && this.kind !== on) [this.kind, this.base] = [on, BASES[on]];
    if (type && !isNarrowed) this.base = { code: type, output: this.base.output };
    this.calls.push(...calls);
    return true;
  }

  /** The methods that the final type does not have: an enum has no `min`. */
  get mismatches(): string[] {
    const hasChecks = /^t\.(?:string|number|int|datetime)\(\)/.test(this.base.code);
    return hasChecks
      ? []
      : [...this.cleaning, ...this.calls].filter((call) => !/^(?:check|coerce)\(/.test(call));
  }

  finish(): Expression {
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
