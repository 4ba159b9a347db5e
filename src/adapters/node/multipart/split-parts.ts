import { finished, type Readable } from 'node:stream';
import { RejectionError } from '../../../core/request/problem';
import { busboy } from '../libraries';
import { CUT_SHORT, ENCODING_WAS_SET, letFlow } from '../request/stream';
import { brokenMultipart, partHeadOf, type PartHead } from './part-headers';

/** Takes the bytes of one part. Either method may throw, which ends the reading. */
export interface PartReceiver {
  /** Gives a promise where no more should be read until it has settled. */
  write(chunk: Buffer): Promise<unknown> | undefined;
  end(): Promise<unknown> | undefined;
}

/** Splits a multipart stream, and settles once all of it has been read and every receiver is done. */
export function splitParts(
  source: Readable,
  boundary: string,
  maxBytes: number,
  receive: (head: PartHead) => PartReceiver,
): Promise<void> {
  return new Promise((resolve, reject) => {
    // The parser is never made to wait, since it may then not go on. The source is paused instead.
    const config = { boundary, partHwm: Number.MAX_SAFE_INTEGER };
    const parser = new (busboy().Dicer)(config);
    /** The end of the source, the last boundary, and each open part. */
    let awaited = 2;
    let [bytes, pauses, hasFailed] = [0, 0, false];

    function fail(error: unknown): void {
      hasFailed = true;
      source.off('data', feed);
      // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it is passed on
      reject(error);
    }
    function arrive(): void {
      if (--awaited === 0) resolve();
    }
    function guarded<Args extends unknown[]>(act: (...args: Args) => unknown) {
      return (...args: Args): void => {
        try {
          if (!hasFailed) act(...args);
        } catch (error) {
          fail(error);
        }
      };
    }
    function waitFor(pending: Promise<unknown> | undefined): void {
      if (!pending) return;
      if (pauses++ === 0) source.pause();
      pending.then(() => --pauses === 0 && source.resume(), fail);
    }

    const feed = guarded((chunk: Buffer) => {
      if (typeof chunk === 'string') throw new Error(ENCODING_WAS_SET);
      if ((bytes += chunk.length) > maxBytes) throw uploadTooLarge(maxBytes);
      parser.write(chunk);
    });

    parser.on('part', (part) => {
      let receiver: PartReceiver | undefined;
      awaited++;
      part.on(
        'header',
        guarded((headers) => (receiver = receive(partHeadOf(headers as never)))),
      );
      part.on(
        'data',
        guarded((chunk: Buffer) => waitFor(receiver?.write(chunk))),
      );
      part.on('error', () => undefined);
      part.on(
        'end',
        guarded(() => {
          if (!receiver) throw brokenMultipart('the headers of a part do not end');
          Promise.resolve(receiver.end()).then(arrive, fail);
        }),
      );
    });
    parser.on('error', () => fail(brokenMultipart('it ends before its last boundary')));
    parser.once('finish', arrive);

    source.on('data', feed);
    finished(source, { writable: false }, (error) => {
      if (error) {
        fail(new RejectionError(400, CUT_SHORT));
        return;
      }
      parser.end();
      arrive();
    });
    letFlow(source);
  });
}

export const uploadTooLarge = (limit: number): RejectionError =>
  new RejectionError(413, `The upload is larger than ${limit} bytes.`);
