/** Long work must not keep an edit waiting. */
import { setImmediate } from 'node:timers/promises';

export type GiveWay = () => Promise<void>;

const STRETCH_MS = 10;
/** A message takes some turns of the event loop to get from the pipe to its handler. */
const TURNS = 4;

/** Runs work that awaits `giveWay` often. That lets messages in, and ends the work once the signal says so. */
export async function inBackground(
  signal: AbortSignal,
  work: (giveWay: GiveWay) => Promise<void>,
): Promise<void> {
  let due = 0;
  try {
    await work(async () => {
      if (performance.now() >= due) {
        for (let turn = 0; turn < TURNS; turn++) await setImmediate();
        due = performance.now() + STRETCH_MS;
      }
      signal.throwIfAborted();
    });
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}
