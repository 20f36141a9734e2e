import { setTimeout } from 'node:timers/promises';

/** How long any one condition may take. It is generous because only a failing test waits it out. */
export const patienceMilliseconds = Number(process.env.PATIENCE_SECONDS ?? 90) * 1000;

/** Calls check until it stops throwing, and returns its result. */
export async function until<T>(check: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + patienceMilliseconds;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await setTimeout(100);
  }
}
