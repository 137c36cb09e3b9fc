import type { Suppression } from '../header/comments.js';
import type { ExternalGuard } from '../header/external-guards.js';

/** What a rule wants done. Whether that is safe, and which bytes it takes, is decided in `src/fix`. */
export type Action =
  /** `names` are candidates; the first that is free is taken. */
  | { type: 'add-guard'; names: string[] }
  /** One that `yields` is dropped when another header with the same guard gets a fix. */
  | { type: 'rename'; names: string[]; yields?: boolean }
  /** The guard's own lines only, since the name means something else everywhere else. */
  | { type: 'rename-alone'; names: string[] }
  | { type: 'repair'; names: string[] }
  | { type: 'remove-endif' }
  | { type: 'add-pragma' }
  | { type: 'to-pragma' }
  | { type: 'remove-pragma' }
  | { type: 'widen' }
  | { type: 'set-comment'; comment: string }
  | { type: 'unwrap'; guard: ExternalGuard }
  /** Without `rule`, the whole suppression. */
  | { type: 'remove-suppression'; suppression: Suppression; rule?: Suppression['rules'][number] };
