import type { Spelling } from '../header/includes.js';
import type { Position } from '../source/lines.js';
import type { Span } from '../source/text.js';
import type { ProjectFile } from '../tree/file.js';

/** Somewhere that a message points to. Its line is worked out only if it is reported. */
export interface Place {
  file: ProjectFile;
  /** A span, or the file's include of that spelling. Without it, the file's first line. */
  at?: (Span & Partial<Position>) | Spelling;
  message: string;
}

/** Why something is believed, and where that can be seen. */
export interface Evidence {
  reason: string;
  places: Place[];
}
