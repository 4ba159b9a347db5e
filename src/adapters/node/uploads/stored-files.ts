import { once } from 'node:events';
import { promises as fs, type WriteStream } from 'node:fs';
import { resolve } from 'node:path';
import { finished } from 'node:stream/promises';
import { Upload, type UploadedFile } from '../../../core/values/upload';
import { crypto } from '../libraries';
import { whenOver } from '../request/ending';
import type { Exchange } from '../request/exchange';
import type { MediaType } from '../request/media-type';
import { createPrivateFile } from './private-file';

/** Where the bytes of a file go. */
interface FileSink {
  write(chunk: Buffer): Promise<unknown> | undefined;
  /** Gives what an upload says about its content. */
  end(): Promise<Pick<UploadedFile, 'path' | 'buffer'>>;
}

/** A file as it arrives. */
interface FileReceiver extends Pick<FileSink, 'write'> {
  /** Undefined where there was neither a name nor a byte. */
  end(): Promise<Upload | undefined>;
}

/** The files of one request. Those on disk go once the response is sent and no guard or endpoint is at work. */
export class StoredFiles {
  private readonly streams: WriteStream[] = [];
  /** The response, and the guard that reads the files. */
  private holds = 2;

  constructor(
    private readonly dir: string | undefined,
    exchange: Exchange,
  ) {
    if (dir !== undefined) whenOver(exchange, () => this.release());
  }

  /** Stores no more than `maxSize` bytes of a file, and none without it. `onStart` may throw. */
  receive(
    name: string | undefined,
    { essence }: MediaType,
    maxSize: number | undefined,
    onStart?: () => void,
  ): FileReceiver {
    let sink: FileSink | undefined;
    let size = 0;
    const start = (): void => {
      onStart?.();
      if (maxSize === undefined) return;
      sink =
        this.dir === undefined ? inMemory() : this.onDisk(resolve(this.dir, crypto().randomUUID()));
    };
    // Without a name, only its first byte tells a file from an input that was left empty.
    if (name) start();
    return {
      write(chunk) {
        if (!name && size === 0 && chunk.length > 0) start();
        const room = (maxSize ?? 0) - size;
        size += chunk.length;
        return room > 0
          ? sink?.write(chunk.length > room ? chunk.subarray(0, room) : chunk)
          : undefined;
      },
      async end() {
        if (!name && size === 0) return undefined;
        const type = essence || 'application/octet-stream';
        return new Upload({ name: name ?? '', type, size, ...(await sink?.end()) });
      },
    };
  }

  private onDisk(path: string): FileSink {
    const stream = createPrivateFile(path);
    this.streams.push(stream);
    const closed = finished(stream);
    // Its error is passed on by the next write, or by the end.
    closed.catch(() => undefined);
    return {
      write(chunk) {
        if (stream.destroyed) return closed;
        const wasWaiting = stream.writableNeedDrain;
        return stream.write(chunk) || wasWaiting
          ? undefined
          : Promise.race([once(stream, 'drain'), closed]);
      },
      end() {
        stream.end();
        return closed.then(() => ({ path }));
      },
    };
  }

  hold(): void {
    this.holds++;
  }

  release(): void {
    if (--this.holds === 0) void this.remove();
  }

  /** It never rejects. A file that a handler has moved is simply not there. */
  async remove(): Promise<void> {
    await Promise.allSettled(
      this.streams.splice(0).map(async (stream) => {
        // Until it is closed, it may still be creating its file.
        if (!stream.closed) await new Promise<void>((done) => stream.destroy().once('close', done));
        await fs.rm(stream.path, { force: true });
      }),
    );
  }
}

function inMemory(): FileSink {
  const chunks: Buffer[] = [];
  return {
    write: (chunk) => void chunks.push(chunk),
    end: () => Promise.resolve({ buffer: Buffer.concat(chunks.splice(0)) }),
  };
}
