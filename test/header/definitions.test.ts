import { expect, test } from 'vitest';
import { structureOf } from '../../src/header/blocks.js';
import { findDefinitions } from '../../src/header/definitions.js';
import { scanDirectives } from '../../src/source/directives.js';

test.each([
  ['int open(int flags); extern char *names[4]; struct later;', 'open names'],
  ['namespace db { using Id = int; enum Mode { READ = 1, WRITE }; }', 'db::Id db::Mode db::READ db::WRITE'],
  ['typedef int BOOL; class Double {}; enum { CHAR };', 'BOOL Double CHAR'],
  ['class Lamp FINAL : public Light {}; class Bulb final {};', 'Lamp Bulb'],
  ['typedef struct { int a; } LUID, *PLUID; int low = min(1, 2), high;', 'LUID PLUID low high'],
  ['Box::Box(int a, int b) : width(a), height(b) {}', 'Box::Box'],
  ['void tick(const struct timeval *) {} static long __high(long a, long b) {}', 'tick __high'],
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
  [
    'DECLARE_WORD(32); static DEFINE_LOCK(jobs); typedef __handle__(timer);',
    'DECLARE_WORD(32) DEFINE_LOCK(jobs) timer',
  ],
  ['void PREFIXED(open)(int flags); void kit_(close)(void);', 'PREFIXED(open) kit_(close)'],
  ['typedef list_of(job_t) jobs_t; typedef void done_fn(int code);', 'jobs_t done_fn'],
  // Declarators and templates
  ['typedef status_t (visit_fn)(void *data); int (top)(State *state);', 'visit_fn top'],
  ['typedef DWORD (WINAPI *GetStatus)(int id); void (*hooks[2])(int);', 'GetStatus hooks'],
  ['template <class T, int N = (1 << 6)> class Pool {};', 'Pool'],
  ['typedef std::function<Result(int)> Callback;', 'Callback'],
  ['template <class T> void Box<T>::clear() {} template <> void put<int>(int value) {}', 'Box::clear put'],
])('%s defines: %s', (text, names) => {
  expect([...findDefinitions(structureOf(scanDirectives(text)), undefined)].join(' ')).toBe(names);
});
