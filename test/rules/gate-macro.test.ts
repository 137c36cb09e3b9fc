// A macro that only lets a private header be included is no parameter of it.
import { scenario } from '../support/scenario.js';
import { guarded } from '../support/tree.js';

const ENTER = '#define WITHIN_KIT\n#include "types.h"\n#undef WITHIN_KIT\n';
const kit = (tested) => ({
  'types.h': guarded('TYPES_H', `#ifndef WITHIN_KIT\n${tested}\n#endif\nstruct oar { int n; };`),
  'kit.h': guarded('KIT_H', `${ENTER}int kit;\n#include "types.h"`),
});

scenario('a test that only refuses a direct inclusion', { files: kit('#error include kit.h'), finds: [] });
scenario('a test that chooses code', { files: kit('int alone;'), finds: ['blocked-reinclude types.h'] });
