import { DefinitionError } from '../issues/errors';
import type { Issue, IssueCode, RawIssue } from '../issues/issue';
import { fill, type MessageFacts } from '../issues/phrases';
import { en } from '../locales/en';
import { getOwn } from '../values/objects';

/** A text with `{min}` placeholders, or a function. Returning undefined leaves the usual message. */
export type Message = string | ((facts: MessageFacts) => string | undefined);

/** A catalogue of messages by code. A code that it leaves out stays in English. */
export type Messages = Readonly<Partial<Record<IssueCode, Message>>>;

type PathlessIssue = Omit<Issue, 'path'>;

const englishByIssue = new WeakMap<RawIssue, PathlessIssue>();

export function pathlessIssue(issue: RawIssue, messages: Messages | undefined): PathlessIssue {
  // An issue with its own message is often made anew for each failure, so it is not kept.
  if (messages !== undefined || issue.catalogues || issue.message !== undefined) {
    const catalogues = [...((issue.catalogues ?? []) as Messages[]), messages ?? {}];
    return worded(issue, messageOf(issue, catalogues));
  }
  let english = englishByIssue.get(issue);
  if (!english) englishByIssue.set(issue, (english = worded(issue, messageOf(issue, []))));
  return english;
}

/** An issue of a type that may have messages of its own. */
export const withMessages = (issue: RawIssue, messages: Messages | undefined): RawIssue =>
  messages ? { ...issue, catalogues: [...(issue.catalogues ?? []), messages] } : issue;

export const isCatalogue = (given: unknown): boolean =>
  typeof given === 'object' &&
  Object.values(given ?? {}).every((message) =>
    ['string', 'function', 'undefined'].includes(typeof message),
  );

/** A check's params go into every issue that it makes, so they are frozen. */
const worded = ({ code, ownCode = code, params }: RawIssue, message: string): PathlessIssue => ({
  code: ownCode,
  message,
  params: Object.freeze(params),
});

const UNFILLED = /\{[a-z]+[|}]/;

function messageOf(issue: RawIssue, catalogues: readonly Messages[]): string {
  const { code, ownCode = code, message } = issue;
  const isBuiltIn = Object.hasOwn(en, ownCode);
  if (isBuiltIn && message !== undefined) return message;
  const all = [...catalogues, en];
  const own = lookUp(ownCode, issue, all) ?? message;
  // A rule may name a code such as too_small, and lack the params of its message.
  const fits = own !== undefined && !(isBuiltIn && ownCode !== code && UNFILLED.test(own));
  return fits ? own : (lookUp(code, issue, all) as string);
}

function lookUp(
  code: IssueCode,
  issue: RawIssue,
  catalogues: readonly Messages[],
): string | undefined {
  for (const catalogue of catalogues) {
    const entry = (code in Object.prototype ? getOwn(catalogue, code) : catalogue[code]) as
      Message | undefined;
    if (typeof entry === 'string') return fill(entry, factsOf(issue));
    const message: unknown = typeof entry === 'function' ? entry(factsOf(issue)) : entry;
    if (typeof message === 'string') return message;
    if (message !== undefined && message !== null) {
      throw new DefinitionError(
        `The message for ${code} must be a string, or a function that gives one`,
      );
    }
  }
  return undefined;
}

function factsOf({ params, variant, hints }: RawIssue): MessageFacts {
  return { variant, ...params, ...hints?.() };
}
