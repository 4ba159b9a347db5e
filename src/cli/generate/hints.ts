import { wordsOf } from '../../core/text/rename';

export type Hint = 'email' | 'url' | 'uri' | 'uuid' | 'hostname' | 'ip' | 'secret';

/** By the last words of a name, which say what a thing is: `ownerEmail` is an email, `emailSubject` is not. */
const ENDINGS: Readonly<Record<Hint, readonly string[]>> = {
  email: ['email', 'email address'],
  url: ['url'],
  uri: ['uri'],
  uuid: ['uuid', 'guid'],
  hostname: ['hostname'],
  ip: ['ip', 'ip address'],
  secret: [
    'password',
    'password hash',
    'password confirmation',
    'passphrase',
    'secret',
    'api key',
    'secret key',
    'private key',
    'access token',
    'refresh token',
  ],
};

/** The method that a name suggests for a string, or for the strings of a list. */
export function hintFor(name: string, isList: boolean): Hint | undefined {
  const words = ` ${wordsOf(name).join(' ')}`;
  const endsWith = (ending: string): boolean =>
    (isList ? ['s', 'es'] : ['']).some((plural) => words.endsWith(` ${ending}${plural}`));
  return (Object.keys(ENDINGS) as Hint[]).find((hint) => ENDINGS[hint].some(endsWith));
}
