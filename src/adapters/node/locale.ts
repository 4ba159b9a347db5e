import type { IncomingHttpHeaders } from 'node:http';
import type { Message, Messages } from '../../core/model/messages';
import { negotiator } from './libraries';
import type { Settings } from './options';

interface Language {
  readonly messages: Messages | undefined;
  readonly headers: Record<string, string>;
}

/** The messages for a request. The route's own `messages` fill the gaps in the chosen catalogue. */
export function languageFor(
  headers: IncomingHttpHeaders,
  { messages, locales }: Settings,
): Language {
  if (!locales) return { messages, headers: {} };
  const Negotiator = negotiator();
  const chosen = new Negotiator({ headers }).language(['en', ...Object.keys(locales)]) ?? 'en';
  const catalogue: Record<string, Message> | undefined = locales[chosen];
  return {
    // In English, the route's own wording beats a general catalogue.
    messages: chosen === 'en' ? { ...catalogue, ...messages } : { ...messages, ...catalogue },
    headers: { 'Content-Language': chosen, Vary: 'Accept-Language' },
  };
}
