import type { Policy } from './presets.js';

export type Demand = 'required' | 'allowed' | 'forbidden';

/** What the settings say about each of the two ways to protect a header. */
export function formsOf(settings: { policy: Policy; pragmaOnce: 'allow' | 'forbid' | 'require' }): {
  guard: Demand;
  pragma: Demand;
} {
  if (settings.pragmaOnce === 'require') return { guard: 'required', pragma: 'required' };
  if (settings.policy === 'pragma-once') return { guard: 'forbidden', pragma: 'required' };
  if (settings.pragmaOnce === 'forbid') return { guard: 'required', pragma: 'forbidden' };
  return { guard: 'allowed', pragma: 'allowed' };
}
