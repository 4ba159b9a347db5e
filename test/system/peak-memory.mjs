import { setInterval } from 'node:timers';

// `maxRSS` will not do: on Linux it starts at the size of the parent process, which is Jest.
let peak = 0;
const sample = () => (peak = Math.max(peak, process.memoryUsage.rss()));
setInterval(sample, 5).unref();

/** The largest resident size of this process so far. */
export const peakMB = () => sample() / 2 ** 20;
