import { cached } from '../../../core/values/cache';
import type { Files } from '../document/files';
import { MAX_DEPTH, type Node } from '../document/node';
import { assertionsOf, commonTypes, typesOf, valuesOf } from './keywords';

/** All that applies to one value, with `$ref` and `allOf` followed. */
export interface Merged {
  /** The outer ones come first. */
  readonly schemas: readonly Node[];
  /** The lists of `oneOf` and `anyOf` of which no member is among the schemas yet. */
  readonly choices: readonly Node[];
  /** What the `$ref`s point at. */
  readonly targets: readonly Node[];
  /** One of the schemas is `false`. */
  readonly isNever: boolean;
}

/** A schema that has neither `type` nor values says nothing about null. */
type NullVerdict = 'yes' | 'silent' | 'no';

const ofAll = (verdicts: readonly NullVerdict[]): NullVerdict =>
  verdicts.includes('no') ? 'no' : verdicts.includes('yes') ? 'yes' : 'silent';

const ofAny = (verdicts: readonly NullVerdict[]): NullVerdict =>
  verdicts.includes('yes') ? 'yes' : verdicts.includes('silent') ? 'silent' : 'no';

/** An empty one is not allowed, but some generators write it for a list that has no members yet. */
const choicesOf = (schema: Node): Node[] =>
  ['oneOf', 'anyOf'].flatMap((key) => (schema.list(key)?.length ? (schema.get(key) as Node) : []));

export const endless = (node: Node): Error =>
  node.error('it refers to itself with no object or list in between');

export const tooLong = (node: Node): Error =>
  node.error(`its schemas and references are nested more than ${MAX_DEPTH} levels deep`);

/** Works out which schemas apply to a value together. */
export class Merger {
  readonly #nulls = new Map<Node, NullVerdict>();
  readonly #sound = new WeakSet<Node>();

  constructor(
    readonly files: Files,
    /** Up to draft 7 and OpenAPI 3.0, the keywords beside a `$ref` do not count. */
    private readonly onIgnored: ((schema: Node) => void) | undefined,
  ) {}

  /** Among the `roots`, a list of `oneOf` or `anyOf` stands for a choice that is given up. */
  merge(roots: readonly Node[]): Merged {
    const [seen, open, targets] = [new Set<Node>(), new Set<Node>(), new Set<Node>()];
    const schemas: Node[] = [];
    const visit = (node: Node): void => {
      if (open.has(node)) throw endless(node);
      if (open.size > MAX_DEPTH) throw tooLong(node);
      if (seen.has(node)) return;
      seen.add(node);
      if (node.kind === 'list' && /^(?:one|any)Of$/.test(node.key)) return;
      if (node.kind !== 'object' && typeof node.value !== 'boolean') {
        throw node.error('a schema must be an object, true or false');
      }
      const target = this.files.targetOf(node);
      const counts = this.#counts(node);
      schemas.push(counts ? node : this.#annotationsOf(node));
      open.add(node);
      if (target) {
        targets.add(target);
        visit(target);
      }
      if (counts) node.list('allOf')?.forEach(visit);
      open.delete(node);
    };
    roots.forEach(visit);

    // A subtype that a base lists in its `oneOf` has made that choice.
    const isMade = (list: Node): boolean =>
      seen.has(list) ||
      list.children.some((member) => seen.has(member) || seen.has(this.#aliased(member) ?? member));
    for (const schema of schemas) this.#rejectEndlessChoice(schema, []);
    return {
      schemas,
      choices: schemas.flatMap(choicesOf).filter((list) => !isMade(list)),
      targets: [...targets],
      isNever: schemas.some(({ value }) => value === false),
    };
  }

  readonly mergeOne = cached((schema: Node): Merged => this.merge([schema]));

  /** What a schema refers to, if it says nothing else. */
  #aliased(schema: Node): Node | undefined {
    return assertionsOf(schema).length === 0 ? this.files.targetOf(schema) : undefined;
  }

  /** Throws for a choice that is among its own members. */
  #rejectEndlessChoice(schema: Node, outer: readonly Node[]): void {
    if (this.#sound.has(schema)) return;
    if (outer.includes(schema)) throw endless(schema);
    if (outer.length > MAX_DEPTH) throw tooLong(schema);
    const members = choicesOf(schema).flatMap((list) => list.children);
    for (const inner of [this.#aliased(schema) ?? [], members].flat()) {
      this.#rejectEndlessChoice(inner, [...outer, schema]);
    }
    this.#sound.add(schema);
  }

  #counts(schema: Node): boolean {
    return !this.onIgnored || !schema.get('$ref');
  }

  /** People write these beside a `$ref` in every version, and mean them. */
  readonly #annotationsOf = cached((schema: Node): Node => {
    const narrows = [...assertionsOf(schema).filter((key) => key !== 'type'), ...choicesOf(schema)];
    if (narrows.length > 0 || schema.get('allOf')) this.onIgnored?.(schema);
    const kept = ['description', 'default', 'deprecated', 'readOnly', 'writeOnly'];
    return schema.standIn(
      Object.fromEntries(kept.flatMap((key) => (schema.own(key) ? [[key, schema.own(key)]] : []))),
    );
  });

  /** The schema behind a `$ref` that says all that these say, if there is one. */
  soleTarget({ schemas, choices, targets }: Merged, takesNull: boolean): Node | undefined {
    return targets.find((target) => {
      const inner = this.mergeOne(target);
      const types = commonTypes(inner.schemas);
      const addsNothing = (schema: Node): boolean =>
        assertionsOf(schema).every((key) => key === 'type' && this.#hasType(inner, types, schema));
      const covered = new Set(inner.schemas);
      return (
        (takesNull || !this.takesNull([target])) &&
        inner.choices.length === choices.length &&
        inner.choices.every((list) => choices.includes(list)) &&
        schemas.every((schema) => covered.has(schema) || addsNothing(schema))
      );
    });
  }

  /** Whether all values of `inner` have a type that `schema` allows. */
  #hasType(inner: Merged, types: readonly string[] | undefined, schema: Node): boolean {
    const [choice] = inner.choices;
    const own = types
      ? [types]
      : choice?.children.map((member) => commonTypes(this.mergeOne(member).schemas));
    const allowed = typesOf(schema) ?? [];
    return own?.every((each) => each?.every((type) => allowed.includes(type))) ?? false;
  }

  takesNull(roots: readonly Node[]): boolean {
    return ofAll(roots.map((root) => this.#nullVerdict(root, 0))) === 'yes';
  }

  #nullVerdict(schema: Node, depth: number): NullVerdict {
    if (schema.kind !== 'object') return schema.value === false ? 'no' : 'silent';
    if (depth > MAX_DEPTH) throw tooLong(schema);
    // By the letter it needs a `type` beside it, but it is always meant to allow null.
    if (schema.flag('nullable')) return 'yes';
    let verdict = this.#nulls.get(schema);
    if (verdict) return verdict;

    this.#nulls.set(schema, 'silent');
    const inner = (part: Node): NullVerdict => this.#nullVerdict(part, depth + 1);
    const stated = (has: boolean | undefined): NullVerdict =>
      has === undefined ? 'silent' : has ? 'yes' : 'no';
    const [target, not] = [this.files.targetOf(schema), schema.get('not')];
    const own = (): NullVerdict[] => [
      stated(typesOf(schema)?.includes('null')),
      stated(valuesOf(schema)?.includes(null)),
      stated(not && valuesOf(not)?.includes(null) ? false : undefined),
      ...(schema.list('allOf') ?? []).map(inner),
      ...choicesOf(schema).map((list) => ofAny(list.children.map(inner))),
    ];
    verdict = ofAll([...(target ? [inner(target)] : []), ...(this.#counts(schema) ? own() : [])]);
    this.#nulls.set(schema, verdict);
    return verdict;
  }
}
