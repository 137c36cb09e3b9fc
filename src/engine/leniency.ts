import type { Settings } from '../config/settings.js';

/** Whether a fault that does no harm today may be a warning. A policy, or `strict`, asks for more. */
export function allowsLeniency({ policy, strict }: Settings): boolean {
  return policy === 'any' && !strict;
}
