import type { FileBody } from '../../../core/request/files';
import type { SourceInput } from '../../../core/request/inputs';
import { MEDIA_TYPES } from '../../../core/request/media-types';
import { RejectionError } from '../../../core/request/problem';
import { toUpload } from '../../../core/types/file';
import { Upload } from '../../../core/values/upload';
import { lostBody, stateOfBody, type BodyState } from '../interop/body-state';
import type { BodySettings } from '../request/body-settings';
import type { Exchange } from '../request/exchange';
import { type MediaType, twoTypes } from '../request/media-type';
import { noteRead, readBodyOf } from '../request/read-body';
import { encodingOf } from '../request/stream';
import { namesIn } from '../uploads/part-headers';
import { Pump } from '../uploads/pump';
import { StoredFiles } from '../uploads/stored-files';

/** A page of another site can POST these with the user's cookies, and with no preflight. */
const CROSS_SITE_TYPES = ['', 'text/plain', MEDIA_TYPES.form, MEDIA_TYPES.multipart];

/** Reads a body that is one file. */
export async function readFileBody(
  exchange: Exchange,
  type: MediaType,
  wanted: FileBody,
  settings: BodySettings,
): Promise<SourceInput> {
  const name = namesIn(exchange.headers['content-disposition'] ?? '')[1];
  const state = stateOfBody(exchange);
  if (state.is === 'lost') throw lostBody(state.by);
  if (state.is === 'none' && !name) return inputOf(undefined);
  // An earlier guard has read it, or a test has set it.
  const given = state.is === 'parsed' ? toUpload(state.value) : undefined;
  const read = readBodyOf(exchange.holder);
  if (given ?? (read?.files && !read.upload)) return inputOf(given);
  if (type.isAmbiguous) throw twoTypes();
  // RFC 9110, 14.5.
  if (exchange.headers['content-range'] !== undefined && !settings.takesRanges) {
    throw new RejectionError(
      400,
      'The body has a Content-Range. This route takes only a whole file.',
    );
  }
  if (
    isPost(exchange) &&
    CROSS_SITE_TYPES.includes(type.essence) &&
    !wanted.types.includes(type.essence)
  ) {
    throw new RejectionError(
      415,
      'A file in a POST needs a Content-Type that a form cannot send, such as image/png or application/octet-stream.',
    );
  }
  if (isTurnedIntoData(state)) return inputOf(standIn(type, wanted));
  const kept = bytesIn(state);
  const isInflated = state.is === 'kept' ? state.by === 'parser' : kept !== undefined;
  if (!isInflated && encodingOf(exchange)) {
    throw new RejectionError(415, 'A file must have no Content-Encoding.');
  }

  const files = new StoredFiles(settings.uploads?.dir, exchange);
  noteRead(exchange.holder, { ...read, files });
  const receiver = files.receive(name, type, wanted.maxSize);
  const file = (await Pump.of(exchange, settings, kept).into(receiver)) as Upload | undefined;
  exchange.holder.body = file ?? {};
  exchange.markRead(undefined);
  return inputOf(file);
}

const inputOf = (value: Upload | undefined): SourceInput => ({ value, source: 'json' });

/** method-override keeps what the client has sent in `originalMethod`. */
const isPost = ({ req }: Exchange): boolean =>
  ((req as { originalMethod?: string }).originalMethod ?? req.method) === 'POST';

const isTurnedIntoData = (state: BodyState): boolean =>
  state.is === 'kept'
    ? state.by === 'parser' && typeof state.content === 'string'
    : state.is === 'parsed' || state.is === 'read';

/** Undefined while they are still in the stream. */
function bytesIn(state: BodyState): Buffer | undefined {
  if (state.is === 'unread') return state.bytes;
  const content = state.is === 'kept' ? state.content : '';
  return typeof content === 'string' ? Buffer.from(content) : content;
}

/** The bytes are gone. That is the app's mistake, unless the file would be rejected for its type anyway. */
function standIn({ essence }: MediaType, wanted: FileBody): Upload {
  if (!wanted.allows(essence)) return new Upload({ name: '', type: essence, size: 0 });
  throw new Error(
    't.file() needs the bytes of the body, and a parser before the guard has turned them into data. Put the route before the parser',
  );
}
