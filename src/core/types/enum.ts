import type { RawIssue } from '../issues/issue';
import { bare, DEFINITION } from '../model/definition';
import type { MarksOf } from '../model/infer';
import type { InputType, Kind } from '../model/kind';
import { booleanFromText, numberFromText } from '../text/numbers';
import { isLiteral, type Literal } from '../values/literal';
import { isArray, isRecord } from '../values/objects';
import { scalarKind } from './scalar';
import { Type } from './type';

interface Choices {
  readonly members: readonly Literal[];
  /** The names of a TypeScript enum's members, in the same order. */
  readonly names?: readonly string[];
  readonly byName?: boolean;
  readonly ignoreCase?: boolean;
  readonly isLiteral?: boolean;
}

type ChoiceKind = Kind & { readonly choices: Choices };

const typeOf = (value: Literal): InputType =>
  value === null ? 'null' : (typeof value as InputType);

function choiceKind(choices: Choices): ChoiceKind {
  const { members, names, byName, ignoreCase, isLiteral } = choices;
  const spellings = byName && names ? names : members;
  const fold = (input: unknown): unknown =>
    ignoreCase && typeof input === 'string' ? input.toLowerCase() : input;
  const bySpelling = new Map(spellings.map((spelling, index) => [fold(spelling), members[index]]));
  const find = (input: unknown): unknown => bySpelling.get(fold(input));
  const owns = (value: unknown): boolean => members.includes(value as Literal);
  const types = [...new Set(spellings.map(typeOf))];
  const values = Object.freeze([...new Set(spellings)]);
  const issue: RawIssue = {
    code: 'enum',
    params: { values },
    variant: isLiteral ? 'literal' : undefined,
  };

  function findSpelledOut(text: string): unknown {
    return text === 'null'
      ? find(null)
      : (find(numberFromText(text)) ?? find(booleanFromText(text)));
  }

  const kind = scalarKind({
    expected: 'enum',
    mismatch: { ...issue, params: { values: Object.freeze(members) } },
    takes: types,
    convert: find,
    fromText: (text) => find(text) ?? findSpelledOut(text),
    explain: () => issue,
    blank: {
      means: () => (spellings.includes('') ? '' : spellings.includes(null) ? null : undefined),
    },
    owns,
    toWire: (member: Literal) => spellings[members.indexOf(member)],
    schema: () => ({
      ...(types.length === 1 && { type: types[0] }),
      ...(isLiteral ? { const: values[0] } : { enum: values }),
    }),
    tags: byName ? undefined : [...bySpelling.keys()],
    mistake:
      bySpelling.size < values.length
        ? 'has members that differ only in case'
        : choicesMistake(choices),
  });

  return {
    ...kind,
    choices,
    reader(mode) {
      const read = kind.reader(mode);
      if (!byName || mode.source !== 'code') return read;
      return (input, run, depth) => (owns(input) ? input : read(input, run, depth));
    },
  };
}

function choicesMistake({ members, names, byName }: Choices): string | undefined {
  if (members.length === 0) return 'has no members; give it a list or a TypeScript enum';
  if (byName && !names) return 'can be read byName() only if it is made from a TypeScript enum';

  return members.every(isLiteral) ? undefined : 'can hold only strings, numbers, booleans and null';
}

/** The type of `t.enum()`. */
export class EnumType<Member, Name = never, In = Member> extends Type<Member, In, Member> {
  /** Takes a member in any letter case, and gives it as it was declared. */
  ignoreCase(): this {
    return this.#choose({ ignoreCase: true });
  }

  /** Reads and writes the names of a TypeScript enum's members, not their values. */
  byName(): EnumType<Member, Name, Name | Member> & MarksOf<this> {
    return this.#choose({ byName: true }) as never;
  }

  #choose(changes: Partial<Choices>): this {
    const { choices } = this[DEFINITION].kind as ChoiceKind;
    return this.derive({ kind: choiceKind({ ...choices, ...changes }) });
  }
}

type EnumObject = Readonly<Record<string, string | number>>;

/** One of a list of values. */
export function enumOf<const Member extends Literal>(members: readonly Member[]): EnumType<Member>;
/** A member of a TypeScript enum. */
export function enumOf<const E extends EnumObject>(members: E): EnumType<E[keyof E], keyof E>;
export function enumOf(source: readonly Literal[] | EnumObject): EnumType<unknown, unknown> {
  if (isArray(source)) return new EnumType(bare(choiceKind({ members: [...source] })));
  if (!isRecord(source)) return new EnumType(bare(choiceKind({ members: [] })));
  // A numeric enum also maps its values back to their names.
  const entries = Object.entries(source).filter(
    ([name, value]) => !(typeof source[value] === 'number' && String(source[value]) === name),
  );
  const choices = {
    members: entries.map(([, value]) => value),
    names: entries.map(([name]) => name),
  };
  return new EnumType(bare(choiceKind(choices)));
}

/** Exactly this value. */
export const literal = <const Value extends Literal>(value: Value): Type<Value> =>
  new Type(bare(choiceKind({ members: [value], isLiteral: true })));

/** Exactly `null`. */
export const nullType = (): Type<null> => literal(null);
