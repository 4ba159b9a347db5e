import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import type { IncomingHttpHeaders } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Uploads arrive here, and the pictures stay here for as long as the example runs. */
export const folder = mkdtempSync(join(tmpdir(), 'shop-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

/** What the shop would share with its payment provider. */
const secret = randomBytes(32);

export const sign = (body: Buffer | string): string =>
  createHmac('sha256', secret).update(body).digest('hex');

export function isSigned(bytes: Buffer, { headers }: { headers: IncomingHttpHeaders }): boolean {
  // For another length it throws, which is a 403 as well.
  return timingSafeEqual(Buffer.from(sign(bytes)), Buffer.from(String(headers['x-signature'])));
}
