import { essenceOf, EVENT_STREAM, MEDIA_TYPES } from '../../../core/request/media-types';
import { hasItems } from '../../../core/response/items';
import { isResponseKey } from '../../../core/response/responses';
import type { Node } from '../document/node';
import { UNKNOWN, type Context } from '../json-schema/context';
import type { Description } from '../printer/description';
import { bodyTypeOf, isMediaType, isPlain, mediaOf } from './media-types';

export interface Response {
  /** Undefined for a response whose body is not JSON, or that has none. */
  readonly type?: Description;
  /** Undefined for `application/json`. */
  readonly mediaType?: string | undefined;
}

/** The statuses that stand for a range which `responses` has no key for. */
const RANGES = new Map([
  ['2XX', '200'],
  ['3XX', '302'],
]);

export const responseEntriesOf = (operation: Node): Node[] =>
  (operation.object('responses')?.children ?? []).filter(({ key }) => !key.startsWith('x-'));

export function responsesOf(operation: Node, context: Context): Map<string, Response> {
  const entries = responseEntriesOf(operation);
  const keys = entries.map(({ key }) => key.replace(/^(\d)xx$/, '$1XX'));
  const responses = new Map<string, Response>();
  entries.forEach((entry, index) => {
    const key = keys[index] as string;
    if (!/^(?:[1-5](?:\d\d|XX)|default)$/.test(key)) {
      throw entry.error('this must be a status, a range such as 4XX, or default');
    }
    const status = RANGES.get(key) ?? key;
    if (status !== key) context.warn(entry, `of this range, only ${status} is declared`);
    if (!isResponseKey(status)) context.warn(entry, 'an informational response is left out');
    else if (status === key || !keys.includes(status)) {
      responses.set(status, responseOf(entry, context));
    }
  });

  // In OpenAPI, `default` stands for a success too.
  const fallback = responses.get('default');
  const hasSuccess = [...responses.keys()].some((key) => /^[23]/.test(key));
  if (!hasSuccess && !fallback) {
    context.warn(operation, 'it has no response for success, so a result is not filtered');
  }
  return fallback && !hasSuccess ? new Map([['200', fallback], ...responses]) : responses;
}

function responseOf(entry: Node, context: Context): Response {
  if (entry.value === null) return {};
  const all = mediaOf(context.merger.files.resolved(entry));
  const json = all.find((media) => bodyTypeOf(media, context.merger) === 'json');
  const media = json ?? all[0];
  if (!media) return {};
  if (['204', '205', '304'].includes(entry.key)) {
    context.warn(media, 'HTTP allows no body with this status, so none is sent');
    return {};
  }
  if (all.length > 1) {
    context.warn(media.parent as Node, `of these media types, only ${media.key} is sent`);
  }
  const essence = essenceOf(media.key);
  const lines = hasItems(essence) && essence !== EVENT_STREAM && !isPlain(media, context.merger);
  if (!json && lines) {
    // Some documents describe one line, and others the list of all.
    const schema = media.get('schema') as Node;
    const items = context.merger
      .mergeOne(schema)
      .schemas.flatMap((each) => each.object('items') ?? []);
    return {
      type: context.describe(items.length > 0 ? items : [schema], entry.key),
      mediaType: essence,
    };
  }
  if (!json) {
    if (!isPlain(media, context.merger)) {
      context.warn(media, 'it is sent as text or bytes, so its schema is not checked');
    }
    return { mediaType: isMediaType(essence) ? essence : 'application/octet-stream' };
  }
  const schema = json.get('schema');
  return {
    type: schema ? context.describe([schema], entry.key) : UNKNOWN,
    mediaType: isMediaType(essence) && essence !== MEDIA_TYPES.json ? essence : undefined,
  };
}
