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
  const message = (messages && messageIn(messages, issue)) ?? issue.message;
  if (message !== undefined) return worded(issue, message);
  let english = englishByIssue.get(issue);
  if (!english) {
    englishByIssue.set(issue, (english = worded(issue, en[issue.code](factsOf(issue)))));
  }
  return english;
}

/** A check's params go into every issue that it makes, so they are frozen. */
const worded = ({ code, ownCode = code, params }: RawIssue, message: string): PathlessIssue => ({
  code: ownCode,
  message,
  params: Object.freeze(params),
});

function messageIn(messages: Messages, issue: RawIssue): string | undefined {
  const { ownCode, code } = issue;
  let own =
    ownCode && !Object.hasOwn(en, ownCode)
      ? (getOwn(messages, ownCode) as Message | undefined)
      : undefined;
  if (issue.message === undefined) own ??= messages[code];
  if (typeof own === 'string') return fill(own, factsOf(issue));
  const message: unknown = typeof own === 'function' ? (own(factsOf(issue)) ?? undefined) : own;
  if (message === undefined || typeof message === 'string') return message;
  throw new DefinitionError(
    `The message for ${ownCode ?? code} must be a string, or a function that gives one`,
  );
}

function factsOf({ params, variant, hints }: RawIssue): MessageFacts {
  return { variant, ...params, ...hints?.() };
}
