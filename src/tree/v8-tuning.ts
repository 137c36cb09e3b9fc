/** V8's settings for heavy work. They hold for the whole process, so only the program allows them. */
import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // A run never returns to the event loop, where V8 would finish marking bit by bit. Large files would pile up.
  '--no-incremental-marking',
  // The compiler would spend more time on inlining the lexer, again in each caller, than that saves.
  '--max-inlined-bytecode-size-cumulative=200',
  '--max-inlined-bytecode-size-absolute=400',
];

let isWanted = false;

export function allowTuning(): void {
  isWanted = true;
}

/** Not before there is heavy work: a changed flag makes Node compile its own modules from their text. */
export function tuneForHeavyWork(): void {
  if (isWanted) for (const flag of FLAGS) setFlagsFromString(flag);
  isWanted = false;
}
