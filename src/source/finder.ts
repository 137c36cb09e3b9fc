/** Remembers where a string occurs next, so that no stretch of the text is searched twice. */
export class Finder {
  private found = -1;

  constructor(
    private readonly text: string,
    private readonly needle: string,
  ) {}

  /** The end of the text when there is none. `at` must not fall from one call to the next. */
  from(at: number): number {
    if (this.found < at) {
      const index = this.text.indexOf(this.needle, at);
      this.found = index < 0 ? this.text.length : index;
    }
    return this.found;
  }
}
