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

const pasted = '#ifndef OAR_H\n#define OAR_H\nint row;\n#endif // SAIL_H\n';
scenario('a comment that fits the file is not made to match a pasted guard', {
  files: { 'oar.h': pasted.replace('SAIL', 'OAR'), 'sail.h': pasted },
  finds: ['duplicate-guard oar.h', 'duplicate-guard sail.h', 'endif-comment sail.h'],
  says: /the guard may be what is wrong/,
});
scenario("it follows a guard that is the header's alone", {
  files: { 'sail.h': pasted },
  finds: ['endif-comment sail.h'],
  after: { 'sail.h': /#endif \/\/ OAR_H/ },
});

scenario('two swapped comments are not made into two that name the guard', {
  files: {
    'oar.h':
      '#ifndef OAR_H\n#define OAR_H\n#ifdef WITH_BOATS\nint oar;\n#endif // OAR_H\n#endif // WITH_BOATS\n',
  },
  finds: ['endif-comment oar.h'],
  says: /"line":3,"message":"tests WITH_BOATS".*another conditional's/,
});

scenario("a coverage tool's mark is no stale name", { files: closedBy('LCOV_EXCL_STOP'), finds: [] });
scenario('a notice is not written over', {
  files: closedBy('(C) Harbour Works'),
  settings: { endifComment: ' // {guard}' },
  finds: ['endif-comment oar.h'],
  says: /holds more than a name/,
});
