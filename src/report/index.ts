import type { Format } from './format.js';

/** Each is loaded only when it is used. */
export const FORMATS = {
  pretty: async () => (await import('./pretty.js')).pretty,
  gcc: async () => (await import('./gcc.js')).gcc,
  json: async () => (await import('./json.js')).json,
  sarif: async () => (await import('./sarif.js')).sarif,
  github: async () => (await import('./github.js')).github,
  gitlab: async () => (await import('./gitlab.js')).gitlab,
  junit: async () => (await import('./junit.js')).junit,
} satisfies Record<string, () => Promise<Format>>;

export type FormatName = keyof typeof FORMATS;
