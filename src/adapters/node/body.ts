import type { IncomingMessage } from 'node:http';
import { DefinitionError } from '../../core/issues/errors';
import { inputsOf } from '../../core/model/definition';
import { JSON_MODE, type Source } from '../../core/model/mode';
import {
  emptyBodyInput,
  fillEmptyRoot,
  formInput,
  parsedFormInput,
  parseJson,
  type SourceInput,
} from '../../core/request/inputs';
import { Unreadable } from '../../core/request/problem';
import type { GuardedSource } from '../../core/request/sources';
import { isPlainObject } from '../../core/values/objects';
import { decodeBody, formCharset } from './charset';
import { BROKEN_BODY } from './details';
import type { Exchange } from './exchange';
import { mediaTypeOf, parserFor, typesTaken, type MediaType } from './media-type';
import { DEFAULT_MAX_BODY_BYTES, type BodyParser, type Settings } from './options';
import { announcedLength, isStream, readBytes, tooLarge, wasRead } from './stream';
import { filePairs } from './uploads';

/** The forms that guards have read, so that a later guard reads the same text. */
const formTexts = new WeakMap<IncomingMessage, string>();

const isEmptyObject = (body: unknown): boolean =>
  isPlainObject(body) && Object.keys(body).length === 0;

function sourceOf({ family, essence }: MediaType): Source {
  if (family === 'json' || essence === '') return 'json';
  return family === 'xml' ? 'xml' : 'text';
}

/** Finds the body of a request: in what the app's parser has left, or else in the stream. */
export class BodyReader {
  constructor(
    private readonly guarded: GuardedSource,
    private readonly settings: Settings,
  ) {}

  read(exchange: Exchange): SourceInput | Promise<SourceInput> {
    const { req, headers, body } = exchange;
    const type = mediaTypeOf(headers['content-type']);
    const length = announcedLength(exchange);
    // Parsers leave {} for a body that they skipped, and for none at all.
    const isSet = body !== undefined && body !== null && !isEmptyObject(body);
    if (length === 0 && (!isSet || body === '')) return emptyBodyInput(this.guarded);
    if (isSet || !isStream(req) || wasRead(req)) return this.fromParser(exchange, type, length);

    if (this.canRead(type)) {
      const limit = this.settings.maxBodyBytes ?? DEFAULT_MAX_BODY_BYTES;
      return readBytes(exchange, limit).then((bytes) => this.fromStream(exchange, bytes, type));
    }
    if (length !== undefined) throw this.unsupported(type);
    return isEmptyStream(exchange).then((isEmpty) => {
      if (isEmpty) return emptyBodyInput(this.guarded);
      throw this.unsupported(type);
    });
  }

  private fromStream(
    exchange: Exchange,
    bytes: Buffer,
    type: MediaType,
  ): SourceInput | Promise<SourceInput> {
    const text = decodeBody(bytes, type);
    const keep = (input: SourceInput): SourceInput => {
      if (type.family === 'form') formTexts.set(exchange.req, text);
      exchange.keepBody(text === '' ? {} : (input.root ?? input.value), text);
      return input;
    };
    const input = this.fromText(text, type);
    return input instanceof Promise ? input.then(keep) : keep(input);
  }

  private takes(type: MediaType): boolean {
    const { accepts = ['json'] } = this.settings;
    return (
      accepts.some((name) => name === type.family) || parserFor(type, this.settings) !== undefined
    );
  }

  private canRead(type: MediaType): boolean {
    return this.takes(type) && type.family !== 'multipart';
  }

  private unsupported(type: MediaType): Unreadable {
    const taken = `This route takes ${typesTaken(this.settings).join(', ') || 'no body'}.`;
    if (type.essence === '') {
      return new Unreadable(415, `The body has no valid Content-Type. ${taken}`);
    }
    if (type.family !== 'multipart') {
      return new Unreadable(415, `The Content-Type of the body is not supported. ${taken}`);
    }
    return this.takes(type)
      ? new Unreadable(
          415,
          'The body is multipart, and this route has no upload parser before its guard.',
        )
      : new Unreadable(415, `A multipart body is not supported. ${taken}`);
  }

  private fromText(text: string, type: MediaType): SourceInput | Promise<SourceInput> {
    const { guarded, settings } = this;
    if (text === '') return emptyBodyInput(guarded);
    const parser = parserFor(type, settings);
    if (parser) return runParser(parser, text, type, guarded);
    if (type.family === 'form') return formInput(text, guarded, settings, formCharset(type));
    return { value: parseJson(text), source: 'json' };
  }

  private fromParser(
    exchange: Exchange,
    type: MediaType,
    length: number | undefined,
  ): SourceInput | Promise<SourceInput> {
    const { req, body, rawBody } = exchange;
    const { accepts, maxBodyBytes = Infinity } = this.settings;
    if (body === undefined) {
      if (isStream(req) && !req.readableDidRead) return emptyBodyInput(this.guarded);
      throw new Error(
        'Other middleware has read the request stream, and has left no body to check',
      );
    }
    // A host that sets the body itself may give no type.
    const isPreset = type.essence === '' && length === 0;
    if (accepts && !isPreset && !this.takes(type)) throw this.unsupported(type);
    if (type.family === 'multipart') return this.fromFields(exchange, type);
    // Unless the route sets a limit, the one of the app's parser holds.
    if ((length ?? 0) > maxBodyBytes) throw tooLarge(maxBodyBytes);

    const isTextual =
      type.family === 'json' || type.family === 'form' || parserFor(type, this.settings);
    if (isTextual && Buffer.isBuffer(body)) return this.fromText(decodeBody(body, type), type);
    if (isTextual && typeof body === 'string' && this.isUnparsed(body, type, length)) {
      return this.fromText(body.replace(/^\ufeff/, ''), type);
    }
    if (type.family !== 'form') {
      if (!isTextual && this.cannotUse(body)) throw this.unsupported(type);
      return { value: body, source: sourceOf(type) };
    }
    const text = formTexts.get(req) ?? rawBody;
    return typeof text === 'string' ? this.fromText(text, type) : this.fromFields(exchange, type);
  }

  /** A string may be express.text's JSON, or the JSON string that a lenient parser has read. */
  private isUnparsed(body: string, type: MediaType, length: number | undefined): boolean {
    if (type.family !== 'json' || Buffer.byteLength(body) === length) return true;
    return !inputsOf(this.guarded.definition, JSON_MODE).includes('string');
  }

  /** Text or bytes where a shape is expected mean the wrong Content-Type, not a wrong value. */
  private cannotUse(body: unknown): boolean {
    const isRaw = typeof body === 'string' || Buffer.isBuffer(body);
    const wanted = typeof body === 'string' ? 'string' : 'other';
    return isRaw && !inputsOf(this.guarded.definition, JSON_MODE.asText()).includes(wanted);
  }

  private fromFields({ body, uploads, formsAreCutAt }: Exchange, type: MediaType): SourceInput {
    if (!isPlainObject(body)) throw this.unsupported(type);
    const files =
      type.family === 'multipart' ? uploads().flatMap((holder) => filePairs(holder)) : [];
    const isCut = type.family === 'form' && formsAreCutAt !== undefined;
    const maxParameters = Math.min(
      this.settings.maxParameters,
      isCut ? formsAreCutAt - 1 : Infinity,
    );
    return parsedFormInput(body, files, this.guarded, { ...this.settings, maxParameters });
  }
}

/** A chunked body may turn out to be none, and then its type does not matter. */
const isEmptyStream = (exchange: Exchange): Promise<boolean> =>
  readBytes(exchange, 0).then(
    (bytes) => bytes.length === 0,
    () => false,
  );

async function runParser(
  parse: BodyParser,
  text: string,
  type: MediaType,
  { definition }: GuardedSource,
): Promise<SourceInput> {
  try {
    return { value: fillEmptyRoot(await parse(text), definition), source: sourceOf(type) };
  } catch (error) {
    if (error instanceof Unreadable || error instanceof DefinitionError) throw error;
    // The parser's own message may quote the input.
    throw new Unreadable(400, BROKEN_BODY);
  }
}
