/** The answers to closer looks at one file. They go with the row of its outline, and so end when the file changes. */

/** Arguments come from other files, so an unchanged file may be asked ever new questions. */
const MAX_ANSWERS = 256;

export class Answers {
  private byQuestion: Map<string, unknown> | undefined;

  constructor(private readonly saved = '[]') {}

  to(question: string, workOut: () => unknown): unknown {
    const known = (this.byQuestion ??= new Map(JSON.parse(this.saved) as [string, unknown][]));
    if (known.has(question)) return known.get(question);
    const answer = workOut();
    if (known.size === MAX_ANSWERS) known.delete(known.keys().next().value as string);
    known.set(question, answer);

    return answer;
  }

  toSaved(): string {
    return this.byQuestion ? JSON.stringify([...this.byQuestion]) : this.saved;
  }
}
