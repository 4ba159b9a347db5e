import { DefinitionError } from '../issues/errors';
import type { Fault, Issue, IssueCode } from '../issues/issue';
import { fill, type MessageFacts } from '../issues/phrases';
import { en } from '../locales/en';
import { getOwn } from '../values/objects';

/** A text with `{min}` placeholders, or a function. Returning undefined leaves the usual message. */
export type Message = string | ((facts: MessageFacts) => string | undefined);

/** A catalogue of messages by code. A code that it leaves out stays in English. */
export type Messages = Readonly<Partial<Record<IssueCode, Message>>>;

type PathlessIssue = Omit<Issue, 'path'>;

const englishByFault = new WeakMap<Fault, PathlessIssue>();

export function pathlessIssue(fault: Fault, messages: Messages | undefined): PathlessIssue {
  const message = (messages && messageIn(messages, fault)) ?? fault.message;
  if (message !== undefined) return worded(fault, message);
  let english = englishByFault.get(fault);
  if (!english) {
    englishByFault.set(fault, (english = worded(fault, en[fault.code](factsOf(fault)))));
  }
  return english;
}

/** A check's params go into every issue that it makes, so they are frozen. */
const worded = ({ code, ownCode = code, params }: Fault, message: string): PathlessIssue => ({
  code: ownCode,
  message,
  params: Object.freeze(params),
});

function messageIn(messages: Messages, fault: Fault): string | undefined {
  const { ownCode, code } = fault;
  let own =
    ownCode && !Object.hasOwn(en, ownCode)
      ? (getOwn(messages, ownCode) as Message | undefined)
      : undefined;
  if (fault.message === undefined) own ??= messages[code];
  if (typeof own === 'string') return fill(own, factsOf(fault));
  const message: unknown = typeof own === 'function' ? (own(factsOf(fault)) ?? undefined) : own;
  if (message === undefined || typeof message === 'string') return message;
  throw new DefinitionError(
    `The message for ${ownCode ?? code} must be a string, or a function that gives one`,
  );
}

function factsOf({ params, variant, hints }: Fault): MessageFacts {
  return { variant, ...params, ...hints?.() };
}
