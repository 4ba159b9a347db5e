import { close, createWriteStream, mkdir, open, write, writev, type WriteStream } from 'node:fs';
import { dirname } from 'node:path';

/** So that the disk gets few, large writes. */
const WRITE_BUFFER_BYTES = 1024 * 1024;

type Opened = (error: Error | null, descriptor?: number) => void;

/** The folder is made when a file needs it, because a cleaner may remove it while the app runs. */
function openWithFolder(path: string, flags: string, mode: number, done: Opened): void {
  open(path, flags, mode, (error, descriptor) => {
    if (error?.code !== 'ENOENT') {
      done(error, descriptor);
      return;
    }
    mkdir(dirname(path), { recursive: true }, (failure) =>
      failure ? done(failure) : open(path, flags, mode, done),
    );
  });
}

/** A new file that only this user can read. */
export const createPrivateFile = (path: string): WriteStream =>
  createWriteStream(path, {
    flags: 'wx',
    mode: 0o600,
    highWaterMark: WRITE_BUFFER_BYTES,
    fs: { open: openWithFolder, write, writev, close },
  });
