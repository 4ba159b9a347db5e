// A cause reads the same whether a guard finds it or the app's parser does.

export const BROKEN_BODY = 'The body is not valid for its Content-Type.';
export const BROKEN_PATH = 'The path has percent-encoded bytes that are not valid UTF-8.';
export const CUT_SHORT = 'The connection ended before the whole body had arrived.';
export const UNSUPPORTED_CHARSET = 'The charset of the body is not supported. Send UTF-8.';
