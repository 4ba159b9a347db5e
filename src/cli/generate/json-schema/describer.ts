import { isLiteral, type Literal } from '../../../core/values/literal';
import { isArray } from '../../../core/values/objects';
import type { Node } from '../document/node';
import { chain, leaf, literal, type Description } from '../printer/description';
import { valueText } from '../printer/text';
import { arrayOf } from './arrays';
import type { Catalogue } from './catalogue';
import { NEVER, UNKNOWN, warnUnchecked, type Context, type Direction } from './context';
import { tagsOf } from './discriminator';
import { fits } from './fits';
import { countRuleOf, exclusionOf } from './key-rules';
import { assertionsOf, commonTypes, KEYWORDS_OF, valuesOf, type JsonType } from './keywords';
import type { Merged, Merger } from './merge';
import { objectOf } from './objects';
import { isBinary, numberOf, stringOf } from './scalars';
import { unionOf } from './unions';

/** How deep the types of one declaration may nest. */
const MAX_NESTING = 100;

/** The most members that several `oneOf` and `anyOf` of one value are multiplied out to. */
const MAX_COMBINATIONS = 64;

/** Turns the schemas of one declaration, or of one part of an operation, into a type. */
export class Describer implements Context {
  readonly merger: Merger;
  /** What is being described, from the outside in. */
  readonly #open: string[] = [];
  readonly #keys: string[];

  constructor(
    private readonly catalogue: Catalogue,
    readonly direction: Direction,
    owner: string,
  ) {
    this.merger = catalogue.merger;
    this.#keys = [owner];
  }

  describe(roots: readonly Node[], key = ''): Description {
    const [at] = roots;
    if (!at) return UNKNOWN;
    this.#keys.push(key);
    const takesNull = this.merger.takesNull(roots);
    const type = this.#present(roots, takesNull);
    this.#keys.pop();
    if (type === NEVER && !takesNull && !this.merger.merge(roots).isNever) {
      this.warn(at, 'no value fits this schema');
    }
    const hasNull = (type.form === 'union' && !type.calls ? type.parts : [type]).some(
      (part) => part.form === 'reference' && this.catalogue.takesNull(part.name),
    );
    return takesNull && !hasNull ? unionOf([type, literal(null)], at) : type;
  }

  lookUp(name: string): Description | undefined {
    return this.catalogue.typeOf(name, this.direction);
  }

  useOf(schema: Node): ReturnType<Context['useOf']> {
    return this.catalogue.useOf(schema);
  }

  extendersOf(base: Node): readonly Node[] {
    return this.catalogue.extendersOf(base);
  }

  warn(at: Node, message: string): void {
    this.catalogue.warn(at, message);
  }

  /** The type of the values other than null. */
  #present(roots: readonly Node[], takesNull: boolean): Description {
    const at = roots[0] as Node;
    const merged = this.merger.merge(roots);
    this.catalogue.spend(at, merged.schemas.length);
    if (merged.isNever) return NEVER;
    const target = this.merger.soleTarget(merged, takesNull);
    if (target) return this.catalogue.referenceTo(target);

    // Merged schemas may contain themselves, and then need a name.
    const key = [...merged.schemas, ...merged.choices]
      .filter((node) => node.kind === 'list' || assertionsOf(node).length > 0)
      .map(({ id }) => id)
      .sort()
      .join();
    const isInner = this.#open.length > 0;
    const known =
      isInner && key
        ? this.catalogue.nameless(key, roots, this.#open.includes(key), this.#keys)
        : undefined;
    if (known) return known;
    if (this.#open.length >= MAX_NESTING) {
      throw at.error(`its types are nested more than ${MAX_NESTING} levels deep`);
    }

    this.#open.push(key);
    const type = this.#choice(roots, merged, takesNull) ?? this.#single(roots, merged);
    this.#open.pop();
    return type;
  }

  /** A `oneOf` or an `anyOf` is a union, each member of which has all the rest too. */
  #choice(roots: readonly Node[], merged: Merged, takesNull: boolean): Description | undefined {
    const lists = merged.choices.filter((list) => !countRuleOf(list));
    const [list] = lists;
    if (!list) return undefined;
    let count = 1;
    const waived = lists.filter(
      (each) => (count *= each.children.length) > MAX_COMBINATIONS && each !== list,
    );
    for (const each of waived) {
      this.warn(
        each,
        `with the other choices, it makes more than ${MAX_COMBINATIONS} members, and is not checked`,
      );
    }
    const tags = tagsOf(list, merged.schemas, this.merger);
    const members = list.children.map((member, index) =>
      this.#present(
        [...roots, ...waived, member, ...(tags?.slice(index, index + 1) ?? [])],
        takesNull,
      ),
    );
    return unionOf(members, list);
  }

  #single(roots: readonly Node[], { schemas, choices }: Merged): Description {
    warnUnchecked(schemas, ['if', '$dynamicRef', '$recursiveRef'], this);
    const [outermost] = roots as [Node];
    const at = schemas.find((schema) => assertionsOf(schema).length > 0) ?? outermost;
    const values = commonValues(schemas);
    const stated = commonTypes(schemas);
    const ofType = (type: JsonType): Description => {
      if (type === 'string') return stringOf(schemas, this);
      if (type === 'boolean') return leaf('boolean');
      if (type === 'array') return arrayOf(schemas, this);
      if (type !== 'object') return numberOf(schemas, type === 'integer', this);
      const waived = roots.filter(({ kind }) => kind === 'list');
      return objectOf(
        schemas,
        choices.flatMap((list) => countRuleOf(list) ?? []),
        waived,
        this,
      );
    };
    const excluded = this.#excludedValues(schemas, stated);
    if (values) {
      return this.#enumOf(
        values.filter((value) => !excluded.includes(value)),
        stated,
        ofType,
        at,
      );
    }

    const types = stated ?? this.#impliedTypes(schemas, choices, at);
    const type = types ? unionOf(types.map(ofType), at) : UNKNOWN;
    if (excluded.length === 0 || type === NEVER) return type;
    return chain(type, [
      `check((value): boolean => !(${valueText(excluded)} as unknown[]).includes(value), 'is not allowed')`,
    ]);
  }

  #enumOf(
    values: readonly unknown[],
    stated: readonly JsonType[] | undefined,
    ofType: (type: JsonType) => Description,
    at: Node,
  ): Description {
    const types = new Map<JsonType, Description>();
    const members = values.flatMap((value) => {
      const own = (isArray(value) ? 'array' : typeof value) as JsonType;
      const name = own === 'number' && stated?.includes('integer') ? 'integer' : own;
      if (value === null || stated?.includes(name) === false) return [];
      const type = types.get(name) ?? ofType(name);
      types.set(name, type);
      if (isLiteral(value)) return fits(type, at, this, value) ? literal(value as Literal) : [];
      this.warn(at, 'an object or a list in enum or const is checked only by its type');
      return type;
    });
    return unionOf(members, at);
  }

  /** The single values that `not` rules out. */
  #excludedValues(schemas: readonly Node[], types: readonly JsonType[] | undefined): unknown[] {
    return schemas
      .flatMap((schema) => schema.get('not') ?? [])
      .flatMap((not) => {
        const { schemas: parts, choices, isNever } = this.merger.mergeOne(not);
        const keywords = parts.flatMap(assertionsOf);
        const values =
          choices.length === 0 && keywords.length === 1 ? commonValues(parts) : undefined;
        if (values?.every(isLiteral)) return values;
        if (!isNever && !(exclusionOf(not) && types?.join() === 'object')) {
          this.warn(not, 'not is not checked');
        }
        return [];
      });
  }

  /** By the letter, a schema without a `type` takes all other types too. No author means that. */
  #impliedTypes(
    schemas: readonly Node[],
    counts: readonly Node[],
    at: Node,
  ): JsonType[] | undefined {
    if (schemas.some((schema) => isBinary(schema) && this.useOf(schema).isInUpload)) {
      return ['string'];
    }
    const used = new Set([
      ...schemas.flatMap(assertionsOf),
      ...(counts.length > 0 ? ['required'] : []),
    ]);
    if (!schemas.some((schema) => schema.get('required')?.kind === 'list') && counts.length === 0) {
      used.delete('required');
    }
    const types = Object.entries(KEYWORDS_OF).flatMap(([type, keywords]) =>
      keywords.some((keyword) => used.has(keyword)) ? (type as JsonType) : [],
    );
    if (types.length === 0) {
      warnUnchecked(schemas, ['format'], this);
      return undefined;
    }
    this.warn(at, `this schema has no type, and is read as ${types.join(' or ')}`);
    return types;
  }
}

/** The values that every `enum` and `const` has. Undefined where there is none. */
function commonValues(schemas: readonly Node[]): unknown[] | undefined {
  const [first, ...others] = schemas.map(valuesOf).filter((values) => values !== undefined);
  const texts = others.map((values) => new Set(values.map((value) => JSON.stringify(value))));
  return first?.filter((value) => texts.every((each) => each.has(JSON.stringify(value))));
}
