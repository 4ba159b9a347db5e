import { createDicer } from './dicer';
import { brokenMultipart, type PartHeaders } from './part-headers';
import type { Pump, Receiver } from './pump';

/** Splits a multipart stream, and settles once all of it has been read and every receiver is done. */
export function splitParts(
  pump: Pump,
  boundary: string,
  receive: (headers: PartHeaders) => Receiver,
): Promise<unknown> {
  const parser = createDicer(boundary);
  const partsEnded = new Promise<void>((resolve) => {
    /** The last boundary, and each open part. */
    let awaited = 1;
    const arrive = (): void => {
      if (--awaited === 0) resolve();
    };
    parser.once('finish', arrive).on('part', (part) => {
      let receiver: Receiver | undefined;
      const start = pump.guarded((headers) => (receiver = receive(headers as PartHeaders)));
      const write = pump.guarded((chunk: Buffer) => pump.waitFor(receiver?.write(chunk)));
      const end = pump.guarded(() => {
        if (!receiver) throw brokenMultipart('the headers of a part do not end');
        Promise.resolve(receiver.end()).then(arrive, pump.fail);
      });
      awaited++;
      part.on('header', start).on('data', write).on('end', end);
      part.on('error', () => undefined);
    });
  });
  parser.on('error', () => pump.fail(brokenMultipart('it ends before its last boundary')));
  return pump.into({
    write: (chunk) => void parser.write(chunk),
    end() {
      parser.end();
      return partsEnded;
    },
  });
}
