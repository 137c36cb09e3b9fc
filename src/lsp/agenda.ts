/** Runs one task at a time, in the order of the messages that asked for them. */
export class Agenda {
  private last: Promise<unknown> = Promise.resolve();
  private untilEdit = new AbortController();
  private readonly timers = new Map<string, NodeJS.Timeout>();

  constructor(private readonly onError: (error: unknown) => void) {}

  request<T>(task: () => T | Promise<T>): Promise<T> {
    const result = this.last.then(task);
    this.last = result.catch(() => undefined);
    return result;
  }

  /** The signal calls the task off when a text changes after this call. */
  add(task: (signal: AbortSignal) => void | Promise<void>): void {
    const { signal } = this.untilEdit;
    this.request(() => task(signal)).catch(this.onError);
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
