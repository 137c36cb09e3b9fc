import { expect, test } from 'vitest';
import { structureOf } from '../../src/header/blocks.js';
import { findDefinitions } from '../../src/header/definitions.js';
import { scanDirectives } from '../../src/source/directives.js';

test.each([
  ['int open(int flags); extern char *names[4]; struct later;', 'open names'],
  ['namespace db { using Id = int; enum Mode { READ = 1, WRITE }; }', 'db::Id db::Mode db::READ db::WRITE'],
  // Attributes
  ['[[nodiscard]] inline int size() { return 1; }', 'size'],
  ['__attribute__((aligned(8))) static char pool[8];', 'pool'],
  ['struct frame { int a; } __attribute__((packed));', 'frame'],
  ['typedef struct __attribute__((packed)) { int a; } frame_t;', 'frame_t'],
  ['struct frame *first(int at) __attribute__((pure)) { return 0; }', 'first'],
  ['decltype(sum(1)) total;', 'total'],
  ['static_assert(offsetof(frame, a) == 0, "");', ''],
  ['template <class T> requires(sizeof(T) > 1) T twice(T t) { return t; }', 'twice'],
  // Macros around a declaration
  ['KIT_API(status_t) kit_open(void); KIT_API(kit_t *) *kit_all;', 'kit_open kit_all'],
  ['static PRINTF(1, 2) void note(const char *format, ...) {}', 'note'],
  ['DEPRECATED("use note") void remark(void);', 'remark'],
  ['BEGIN_DECLS DECLARE_TYPE(Lamp, lamp) Lamp *lamp_new(void);', 'DECLARE_TYPE(Lamp) lamp_new'],
  ['FORWARD(Lamp) FORWARD(Bulb) using Watt = int;', 'FORWARD(Lamp) FORWARD(Bulb) Watt'],
  ['void __fail(int code) NORETURN NONNULL((1)); BYTE CRC8(int a) PURE;', '__fail CRC8'],
  // Macros that declare
  ['DECLARE_LIST(int, jobs, 8); HASHABLE(::db::Key);', 'DECLARE_LIST(jobs) HASHABLE(db::Key)'],
  ['DECLARE_WORD(32);', 'DECLARE_WORD(32)'],
  ['void PREFIXED(open)(int flags); void kit_(close)(void);', 'PREFIXED(open) kit_(close)'],
  // Declarators and templates
  ['typedef status_t (visit_fn)(void *data); int (top)(State *state);', 'visit_fn top'],
  ['typedef DWORD (WINAPI *GetStatus)(int id); void (*hooks[2])(int);', 'GetStatus hooks'],
  ['typedef std::function<Result(int)> Callback;', 'Callback'],
  ['template <class T> void Box<T>::clear() {} template <> void put<int>(int value) {}', 'Box::clear put'],
])('%s defines: %s', (text, names) => {
  expect([...findDefinitions(structureOf(scanDirectives(text)), undefined)].join(' ')).toBe(names);
});
