/** Runs one task at a time, in the order of the messages that asked for them. */
export class Agenda {
  private last: Promise<unknown> = Promise.resolve();
  private untilEdit = new AbortController();
  private readonly timers = new Map<string, NodeJS.Timeout>();

  constructor(private readonly onError: (error: unknown) => void) {}

  /** The signal calls the task off when a text changes after this call. */
  request<T>(task: (signal: AbortSignal) => T | Promise<T>): Promise<T> {
    const { signal } = this.untilEdit;
    const result = this.last.then(() => task(signal));
    this.last = result.catch(() => undefined);
    return result;
  }

  add(task: (signal: AbortSignal) => void | Promise<void>): void {
    this.request(task).catch(this.onError);
  }

  /** Adds a task after a delay. Another call with the same key takes its place, and starts the delay again. */
  debounce(key: string, delay: number, task: (signal: AbortSignal) => void | Promise<void>): void {
    clearTimeout(this.timers.get(key));
    this.timers.set(
      key,
      setTimeout(() => this.add(task), delay),
    );
  }

  noteEdit(): void {
    this.untilEdit.abort();
    this.untilEdit = new AbortController();
  }
}
