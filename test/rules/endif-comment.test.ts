import { scenario } from '../support/scenario.js';

const closedBy = (label) => ({
  'oar.h': `#if !defined(OAR_H) && defined(WITH_BOATS)\n#define OAR_H\nint oar;\n#endif // ${label}\n`,
});

scenario('a closing comment may name any macro of the condition', {
  files: closedBy('WITH_BOATS'),
  finds: [],
});
scenario('but no other', {
  files: closedBy('WITH_SAILS'),
  finds: ['endif-comment oar.h'],
  after: { 'oar.h': /#endif \/\/ OAR_H/ },
});
