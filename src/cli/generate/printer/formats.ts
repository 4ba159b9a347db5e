import { call, type Call } from './description';

/** The check for each format of JSON Schema and OpenAPI that a string has one for. */
export const STRING_FORMATS: ReadonlyMap<string, Call> = new Map([
  ...['email', 'uuid', 'uri', 'hostname', 'ipv4', 'ipv6'].map(
    (name) => [name, call(name)] as const,
  ),
  ['idn-email', call('email', { unicode: true })],
  ['date-time', call('isoDateTime')],
  ['date', call('isoDate')],
  ['time', call('isoTime')],
  ['duration', call('isoDuration')],
  ['byte', call('base64')],
]);
