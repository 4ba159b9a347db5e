import type { Layout } from '../model/shape';
import { INSPECT, objectFrom, type Dictionary } from '../values/objects';
import { isSecret } from '../write/write';

const MASK = '[secret]';

export const hasSecrets = ({ fields, rest }: Layout): boolean =>
  fields.some((field) => isSecret(field.definition)) || (rest !== undefined && isSecret(rest));

function isSecretKey({ fields, rest }: Layout, key: string): boolean {
  const definition = fields.find((field) => field.key === key)?.definition ?? rest;
  return definition !== undefined && isSecret(definition);
}

export const masked = (data: object, layout: Layout): Dictionary =>
  objectFrom(
    Object.entries(data).map(([key, value]) => [key, isSecretKey(layout, key) ? MASK : value]),
  );

/** A plain object has no class to keep its secrets out of logs and responses, so it gets hooks of its own. */
export function hideSecrets(data: Dictionary, layout: Layout): void {
  Object.defineProperty(data, INSPECT, { value: () => masked(data, layout) });
  if (Object.hasOwn(data, 'toJSON')) return;
  Object.defineProperty(data, 'toJSON', {
    value: () => objectFrom(Object.entries(data).filter(([key]) => !isSecretKey(layout, key))),
  });
}
