import type { Rule } from '../src/engine/rule.js';
import { blockedReinclude } from './blocked-reinclude/rule.js';
import { brokenGuard } from './broken-guard/rule.js';
import { codeOutsideGuard } from './code-outside-guard/rule.js';
import { duplicateGuard } from './duplicate-guard/rule.js';
import { endifComment } from './endif-comment/rule.js';
import { externalGuard } from './external-guard/rule.js';
import { guardClash } from './guard-clash/rule.js';
import { guardName } from './guard-name/rule.js';
import { guardStyle } from './guard-style/rule.js';
import { implementationInHeader } from './implementation-in-header/rule.js';
import { missingGuard } from './missing-guard/rule.js';
import { pragmaOnceInSource } from './pragma-once-in-source/rule.js';
import { pragmaOnceTwin } from './pragma-once-twin/rule.js';
import { reservedGuard } from './reserved-guard/rule.js';
import { sharedGuard } from './shared-guard/rule.js';
import { unusedSuppression } from './unused-suppression/rule.js';

/** In the order in which they run, and in which a file's fixes are tried. */
export const RULES: readonly Rule[] = [
  brokenGuard,
  missingGuard,
  guardClash,
  guardStyle,
  guardName,
  duplicateGuard,
  sharedGuard,
  codeOutsideGuard,
  reservedGuard,
  endifComment,
  blockedReinclude,
  pragmaOnceTwin,
  pragmaOnceInSource,
  externalGuard,
  implementationInHeader,
  unusedSuppression,
];
