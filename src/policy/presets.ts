import type { Spelling } from './spelling.js';

export const POLICIES = ['any', 'path', 'uuid', 'pragma-once'] as const;
export type Policy = (typeof POLICIES)[number];

export interface Preset {
  policy: Policy;
  pattern?: string;
  prefix?: string;
  roots?: string[];
  pragmaOnce?: 'allow' | 'forbid';
  endifComment?: string;
  strict?: boolean;
  spelling?: Spelling;
}

const GOOGLE: Preset = {
  policy: 'path',
  pattern: '{PATH}_',
  endifComment: '  // {guard}',
  spelling: 'google',
};

export const PRESET_NAMES = ['google', 'chromium', 'llvm', 'boost', 'ros2', 'mozilla', 'misra'] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

export const PRESETS: Record<PresetName, Preset> = {
  google: GOOGLE,
  chromium: { ...GOOGLE, spelling: 'chromium' },
  llvm: { policy: 'path', pattern: '{PATH}', roots: ['**/include'], spelling: 'llvm' },
  // Boost puts a pragma for some compilers beside many of its guards.
  boost: { policy: 'path', pattern: '{PATH}', prefix: 'BOOST_', roots: ['**/include'], pragmaOnce: 'allow' },
  ros2: { ...GOOGLE, roots: ['**/include', '**/src', '**/test'], spelling: 'ros2' },
  mozilla: { policy: 'path', pattern: '{Path}', roots: ['**/include'] },
  misra: { policy: 'any', pragmaOnce: 'forbid', strict: true },
};
