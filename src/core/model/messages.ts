import { DefinitionError } from '../issues/errors';
import type { Fault, IssueCode } from '../issues/issue';
import { fill, type MessageFacts } from '../issues/phrases';
import { en } from '../locales/en';
import { getOwn } from '../values/objects';

/** A text with `{min}` placeholders, or a function. Returning undefined leaves the usual message. */
export type Message = string | ((facts: MessageFacts) => string | undefined);

/** A catalogue of messages by code. A code that it leaves out stays in English. */
export type Messages = Readonly<Partial<Record<IssueCode, Message>>>;

const englishByFault = new WeakMap<Fault, string>();

export function messageFor(fault: Fault, messages: Messages | undefined): string {
  if (!messages) return fault.message ?? inEnglish(fault);
  const { ownCode, code } = fault;
  let own =
    ownCode && !Object.hasOwn(en, ownCode)
      ? (getOwn(messages, ownCode) as Message | undefined)
      : undefined;
  if (fault.message === undefined) own ??= messages[code];
  if (own === undefined) return fault.message ?? inEnglish(fault);
  const facts = factsOf(fault);
  const message: unknown =
    typeof own === 'function' ? (own(facts) ?? fault.message ?? inEnglish(fault)) : own;
  if (typeof message !== 'string') {
    throw new DefinitionError(
      `The message for ${ownCode ?? code} must be a string, or a function that gives one`,
    );
  }
  return typeof own === 'string' ? fill(own, facts) : message;
}

function inEnglish(fault: Fault): string {
  let message = englishByFault.get(fault);
  if (message === undefined) englishByFault.set(fault, (message = en[fault.code](factsOf(fault))));
  return message;
}

function factsOf({ params, variant, hints }: Fault): MessageFacts {
  return { variant, ...params, ...hints?.() };
}
