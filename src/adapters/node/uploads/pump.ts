import { finished, Readable } from 'node:stream';
import { RejectionError } from '../../../core/request/problem';
import { DEFAULT_MAX_UPLOAD_BYTES, type BodySettings } from '../request/body-settings';
import type { Exchange } from '../request/exchange';
import {
  announcedLength,
  CUT_SHORT,
  ENCODING_WAS_SET,
  isWholeBody,
  letFlow,
  takeStream,
} from '../request/stream';

/** Takes the bytes of a part or a body. Either method may throw, which ends the reading. */
export interface Receiver {
  /** Gives a promise where no more should be read until it has settled. */
  write(chunk: Buffer): Promise<unknown> | undefined;
  end(): Promise<unknown> | undefined;
}

const uploadTooLarge = (limit: number): RejectionError =>
  new RejectionError(413, `The upload is larger than ${limit} bytes.`);

/** Reads an upload's stream, at the pace of those who take it. */
export class Pump {
  private reject: ((error: unknown) => void) | undefined;
  private hasFailed = false;
  private pauses = 0;

  constructor(
    private readonly source: Readable,
    private readonly maxBytes: number,
    private readonly isWhole: (byteCount: number) => boolean = () => true,
  ) {}

  /** `kept` stands in for the stream. */
  static of(exchange: Exchange, { uploads }: BodySettings, kept: Buffer | undefined): Pump {
    const { maxBytes = DEFAULT_MAX_UPLOAD_BYTES } = uploads ?? {};
    if ((announcedLength(exchange) ?? 0) > maxBytes) throw uploadTooLarge(maxBytes);
    return kept
      ? new Pump(Readable.from(chunksOf(kept)), maxBytes)
      : new Pump(takeStream(exchange), maxBytes, (byteCount) => isWholeBody(exchange, byteCount));
  }

  /** Settles once all has been read, and the receiver is done. */
  into(receiver: Receiver): Promise<unknown> {
    const { source, maxBytes } = this;
    let bytes = 0;
    const feed = this.guarded((chunk: Buffer) => {
      if (typeof chunk === 'string') throw new Error(ENCODING_WAS_SET);
      if ((bytes += chunk.length) > maxBytes) throw uploadTooLarge(maxBytes);
      this.waitFor(receiver.write(chunk));
    });
    return new Promise((resolve, reject) => {
      this.reject = (error) => {
        source.off('data', feed);
        // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it is passed on
        reject(error);
      };
      const end = this.guarded((error?: Error | null) => {
        if (error || !this.isWhole(bytes)) throw new RejectionError(400, CUT_SHORT);
        Promise.resolve(receiver.end()).then(resolve, this.fail);
      });
      finished(source.on('data', feed), { writable: false }, end);
      letFlow(source);
    });
  }

  readonly fail = (error: unknown): void => {
    this.hasFailed = true;
    this.reject?.(error);
  };

  /** A listener that fails the reading if it throws, and does nothing after a failure. */
  guarded<Args extends unknown[]>(act: (...args: Args) => unknown): (...args: Args) => void {
    return (...args) => {
      try {
        if (!this.hasFailed) act(...args);
      } catch (error) {
        this.fail(error);
      }
    };
  }

  waitFor(pending: Promise<unknown> | undefined): void {
    if (!pending) return;
    if (this.pauses++ === 0) this.source.pause();
    pending.then(() => --this.pauses === 0 && this.source.resume(), this.fail);
  }
}

/** As a socket gives them, so that a limit stops the parser early. */
function* chunksOf(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start < bytes.length; start += 65_536) {
    yield bytes.subarray(start, start + 65_536);
  }
}
