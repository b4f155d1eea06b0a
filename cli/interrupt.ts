const SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/**
 * Lets `work` clean up after Ctrl-C or a request to end. The process then dies of the same signal,
 * which is how a shell knows to stop a loop or script too.
 */
export async function interruptibly<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const stop = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of SIGNALS) process.on(name, stop);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, stop);
    // Windows can receive SIGHUP but not send it.
    const name = process.platform === 'win32' ? 'SIGTERM' : controller.signal.reason;
    if (controller.signal.aborted) process.kill(process.pid, name);
  }
}
