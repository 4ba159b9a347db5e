import type { BuiltInCode } from './issue';

/** What a message can speak of: the issue's `params`, and which case of its code this is. */
export interface MessageFacts {
  readonly variant?: string;
  readonly [fact: string]: unknown;
}

/** A language as data: for each code, a template by variant. */
export type Phrases = Record<BuiltInCode, { default: string } & Record<string, string>>;

export type Catalogue = Readonly<Record<BuiltInCode, (facts: MessageFacts) => string>>;

const PLACEHOLDER = /\{(\w+)(?:\|([^|}]*)\|([^|}]*))?\}/g;

/** Puts facts into a template: `{min}` gives 2, and `{min|item|items}` gives "2 items". */
export function fill(template: string, facts: MessageFacts): string {
  return template.replace(PLACEHOLDER, (whole, name: string, one?: string, many?: string) => {
    if (!Object.hasOwn(facts, name)) return whole;
    const fact = facts[name];
    const text = Array.isArray(fact) ? fact.map(String).join(', ') : String(fact);
    return one === undefined ? text : `${text} ${fact === 1 ? one : String(many)}`;
  });
}

export function catalogueOf(phrases: Phrases): Catalogue {
  const entries = Object.entries(phrases).map(([code, variants]) => [
    code,
    (facts: MessageFacts) => fill(variants[facts.variant ?? 'default'] ?? variants.default, facts),
  ]);
  return Object.freeze(Object.fromEntries(entries) as Catalogue);
}
