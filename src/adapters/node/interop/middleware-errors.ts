import type { IncomingMessage } from 'node:http';
import { isClientStatus, problemOf, titleOf, type Problem } from '../../../core/request/problem';
import { UNSUPPORTED_CHARSET } from '../request/charset';
import { BROKEN_BODY, mediaTypeOf } from '../request/media-type';
import { BROKEN_PATH } from '../request/params';
import { CUT_SHORT } from '../request/stream';

interface MiddlewareError {
  readonly name?: unknown;
  readonly message?: unknown;
  readonly code?: unknown;
  readonly type?: unknown;
  readonly status?: unknown;
  readonly statusCode?: unknown;
  /** Formidable's status. */
  readonly httpCode?: unknown;
  readonly expose?: unknown;
  readonly headers?: Record<string, string>;
  readonly problem?: Problem;
}

const BROKEN_MULTIPART = 'The body is not valid multipart/form-data.';

/** By the `type` of an error of body-parser's or raw-body's, whose messages may quote the input. */
const PARSER_DETAILS = new Map<unknown, string>([
  ['entity.parse.failed', BROKEN_BODY],
  ['entity.too.large', 'The body is too large.'],
  ['parameters.too.many', 'The form has too many fields.'],
  ['querystring.parse.rangeError', 'The form is nested too deeply.'],
  ['charset.unsupported', UNSUPPORTED_CHARSET],
  ['encoding.unsupported', 'The charset or the Content-Encoding of the body is not supported.'],
  ['request.aborted', CUT_SHORT],
  ['request.size.invalid', CUT_SHORT],
]);

/** Busboy's and multer's errors for a broken upload have nothing but their message. */
const BUSBOY_MESSAGE =
  /^(?:Malformed (?:part header|content type)|Multipart: Boundary not found|Unexpected end of (?:form|file))$/;

const CUT_MESSAGE = /^(?:Request (?:aborted|closed|error)|aborted)$/;

const notFormData = (): Problem =>
  problemOf(415, 'Of the multipart types, only multipart/form-data is supported.');

/** The rejection for other middleware's error, if it is the client's fault. */
export function rejectionFor(
  thrown: unknown,
  req: IncomingMessage,
): { problem: Problem; headers: Record<string, string> } | undefined {
  if (typeof thrown !== 'object' || thrown === null) return undefined;
  const error: MiddlewareError = thrown;
  const problem =
    uploadProblem(error, req) ?? inflationProblem(error, req) ?? statusProblem(error, req);
  // Only an error that is meant for the client has headers for it. An HTTP client's holds another server's.
  return problem && { problem, headers: (error.expose === true && error.headers) || {} };
}

function uploadProblem(
  { name, code, message, httpCode }: MiddlewareError,
  req: IncomingMessage,
): Problem | undefined {
  if (!req.headers['content-type']?.trim().toLowerCase().startsWith('multipart/')) return undefined;
  if (name === 'MulterError') {
    const isTooLarge = String(code).startsWith('LIMIT_') && code !== 'LIMIT_UNEXPECTED_FILE';
    return problemOf(
      isTooLarge ? 413 : 400,
      `The upload was rejected: ${String(message).toLowerCase()}.`,
    );
  }
  if (typeof code === 'number' && typeof httpCode === 'number') {
    return formidableProblem(code, httpCode);
  }
  // multer takes every multipart type, and busboy then rejects all but one.
  if (String(message).startsWith('Unsupported content type:')) return notFormData();
  if (CUT_MESSAGE.test(String(message))) return problemOf(400, CUT_SHORT);
  return BUSBOY_MESSAGE.test(String(message)) ? problemOf(400, BROKEN_MULTIPART) : undefined;
}

const FORMIDABLE = {
  aborted: 1002,
  badFileName: 1005,
  tooSmall: 1008,
  empty: 1010,
  unknownTransferEncoding: 1014,
};

function formidableProblem(code: number, httpCode: number): Problem | undefined {
  if (httpCode === 413) return problemOf(413, 'The upload is too large, or has too many parts.');
  if (httpCode === 415) return notFormData();
  if (code === FORMIDABLE.aborted) return problemOf(400, CUT_SHORT);
  if (code === FORMIDABLE.empty || code === FORMIDABLE.tooSmall) {
    return problemOf(400, 'The upload has a file that is empty or too small.');
  }
  const isBroken =
    httpCode === 400 ||
    code === FORMIDABLE.unknownTransferEncoding ||
    code === FORMIDABLE.badFileName;
  return isBroken ? problemOf(400, BROKEN_MULTIPART) : undefined;
}

/** The codes that zlib, brotli and zstd give for bad data. Early Node 20 has brotli's without `_ERROR_FORMAT`. */
const BAD_COMPRESSION =
  /\b(?:Z_(?:DATA_ERROR|BUF_ERROR|NEED_DICT)|ERR__ERROR_(?!ALLOC)|ERR_(?:EXUBERANT_|RESERVED|SIMPLE_HUFFMAN_|CL_SPACE|HUFFMAN_SPACE|CONTEXT_MAP_REPEAT|BLOCK_LENGTH_|TRANSFORM\b|DICTIONARY|WINDOW_BITS|PADDING_|DISTANCE|TRAILING_JUNK)|ZSTD_error_(?!memory))/;

/** Koa's parsers pass zlib's errors on with no status. koa-body may move the code into the message. */
function inflationProblem(
  { code, message }: MiddlewareError,
  req: IncomingMessage,
): Problem | undefined {
  return req.headers['content-encoding'] && BAD_COMPRESSION.test(String(code ?? message))
    ? problemOf(400, 'The body is not compressed as its Content-Encoding says.')
    : undefined;
}

function statusProblem(error: MiddlewareError, req: IncomingMessage): Problem | undefined {
  const status = error.status ?? error.statusCode;
  if (!isClientStatus(status)) return undefined;
  if (error.problem?.status === status) return error.problem;
  if (error.name === 'URIError') return problemOf(status, BROKEN_PATH);
  if (error.name === 'SyntaxError' && mediaTypeOf(req.headers['content-type']).family === 'json') {
    return problemOf(status, 'The body is not valid JSON.');
  }
  const isExposed =
    error.expose === true && error.name !== 'SyntaxError' && typeof error.message === 'string';
  return problemOf(
    status,
    PARSER_DETAILS.get(error.type) ?? (isExposed ? error.message : `${titleOf(status)}.`),
  );
}
