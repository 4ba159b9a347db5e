import type { Node } from 'ts-morph';
import { t } from '../../../core/index';
import { wordsOf } from '../../../core/text/rename';
import {
  besideNull,
  leafNameOf,
  mapParts,
  withoutNull,
  type Description,
} from '../printer/description';
import { codeOf } from '../printer/expressions';
import type { Scope } from './scope';

type Hint = 'email' | 'url' | 'uri' | 'uuid' | 'hostname' | 'ip' | 'secret';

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

/** Words that say that an address need not be http or https, or need not be absolute. */
const NOT_THE_WEB =
  / (?:git|ssh|clone|svn|database|db|redis|mongo|mongodb|postgres|mysql|amqp|broker|connection|smtp|ftp|s3|ws|websocket|data|redirect|return|next|relative) /;

/** The method that a name suggests for a string, or for the strings of a list. */
function hintFor(name: string, isList: boolean): Hint | undefined {
  const words = ` ${wordsOf(name).join(' ')}`;
  const endsWith = (ending: string): boolean =>
    (isList ? ['s', 'es'] : ['']).some((plural) => words.endsWith(` ${ending}${plural}`));
  const hint = (Object.keys(ENDINGS) as Hint[]).find((each) => ENDINGS[each].some(endsWith));
  return hint === 'url' && NOT_THE_WEB.test(words) ? undefined : hint;
}

interface Field {
  readonly name: string;
  readonly place: Node;
  readonly initializer: Node | undefined;
  /** Decorators or a comment say what its format is. */
  readonly isStated: boolean;
}

export function withHint(
  type: Description,
  { name, place, initializer, isStated }: Field,
  scope: Scope,
): Description {
  const present = withoutNull(type);
  const isList = present.form === 'array' || present.form === 'set';
  const isText = (isList ? present.parts : [present]).every(
    (each) => leafNameOf(each) === 'string',
  );
  const hint = scope.options.hints !== false && isText && hintFor(name, isList);
  if (!hint || codeOf(type).includes(`.${hint}()`)) return type;
  // A declaration file describes what others send, and a wrong guess would reject it.
  if (hint !== 'secret' && (isStated || place.getSourceFile().isDeclarationFile())) return type;
  // A default such as '' would not pass the check.
  const defaults = initializer
    ? [initializer, ...initializer.getDescendants()].map((node) => node.getType().getLiteralValue())
    : [];
  if (
    defaults.some((value) => typeof value === 'string' && !t.string()[hint]().safeParse(value).ok)
  ) {
    return type;
  }
  scope.noteHint(place, name, hint);
  const hinted = (text: Description): Description =>
    besideNull(text, (bare) => ({ ...bare, calls: [`${hint}()`, ...(bare.calls ?? [])] }));
  return isList ? besideNull(type, (list) => mapParts(list, hinted)) : hinted(type);
}
