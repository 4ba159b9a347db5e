import { capitalize } from '../../../core/text/rename';

const IDENTIFIER = /^[\p{L}_$][\p{L}\p{Nd}_$]*$/u;

const RESERVED = new Set(
  [
    // Of JavaScript, and the names of TypeScript's own types.
    'arguments await break case catch class const continue debugger default delete do else enum eval export extends',
    'false finally for function if implements import in instanceof interface let new null package private protected',
    'public return static super switch this throw true try typeof undefined var void while with yield',
    'abstract any as asserts async bigint boolean declare from global infer intrinsic is keyof namespace never',
    'number object of readonly satisfies string symbol type unique unknown',
    // What the generated code, or the code that a compiler makes of it, uses.
    't response Struct Infer RegExp String Object Promise Symbol Infinity NaN globalThis',
    'exports module require __dirname __filename __esModule __proto__ then',
  ].flatMap((line) => line.split(' ')),
);

/** Older compilers do not know the newest letters, which are beyond U+FFFF. */
const isIdentifier = (text: string): boolean =>
  IDENTIFIER.test(text) && !/[^\0-\uffff]/u.test(text);

const isUsable = (name: string): boolean => isIdentifier(name) && !RESERVED.has(name);

/** The words of any text, each with a capital. */
export const pascalCase = (text: string): string =>
  text
    .replace(/[^\0-\uffff]/gu, ' ')
    .split(/[^\p{L}\p{Nd}]+/u)
    .map(capitalize)
    .join('');

export const camelCase = (text: string): string =>
  pascalCase(text).replace(/^\p{Lu}+?(?=\p{Lu}\p{Ll}|\P{Lu}|$)/u, (start) => start.toLowerCase());

/** The names of one module. */
export class Names {
  readonly #taken = new Set<string>();
  readonly #counts = new Map<string, number>();

  /** `noun` is added to a name that cannot stand alone. */
  constructor(
    private readonly noun: string,
    private readonly spell: (text: string) => string,
  ) {}

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  /** The text itself, or the nearest name that is free. */
  take(text: string): string {
    const spelled = isUsable(text) ? text : this.spell(text);
    const whole = isIdentifier(spelled)
      ? `${spelled}${this.noun}`
      : this.spell(`${this.noun} ${spelled}`);
    const wanted = isUsable(spelled) ? spelled : isUsable(whole) ? whole : this.spell(this.noun);
    let [name, count] = [wanted, this.#counts.get(wanted) ?? 1];
    while (this.#taken.has(name)) name = `${wanted}${++count}`;
    this.#counts.set(wanted, count);
    this.#taken.add(name);
    return name;
  }

  /** A text that is a name as it stands keeps it, even from an earlier one that is spelled into it. */
  takeAll(texts: readonly string[]): string[] {
    const kept = texts.map((text) =>
      isUsable(text) && !this.has(text) ? this.take(text) : undefined,
    );
    return texts.map((text, index) => kept[index] ?? this.take(text));
  }
}
