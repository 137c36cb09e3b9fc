/** The headers that a compiler or an operating system brings along. */

const STANDARD = new Set(
  (
    'assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign stdarg ' +
    'stdatomic stdbit stdbool stdckdint stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar ' +
    'wchar wctype aio alloca byteswap dirent dlfcn elf endian err fcntl features fnmatch getopt glob grp iconv ' +
    'ifaddrs langinfo libgen libintl malloc memory netdb poll pthread pwd regex sched semaphore spawn strings ' +
    'sysexits syslog termios unistd utime windows winsock winsock2 ws2tcpip'
  ).split(' '),
);

export function isStandardHeader(name: string): boolean {
  return name.endsWith('.h') && STANDARD.has(name.slice(0, -2));
}

const OF_PLATFORMS = new Set(
  'conio crtdbg direct dos intrin io process share tchar error execinfo link paths pty search shadow utmp'.split(
    ' ',
  ),
);

/** For `<stdio.h>` or `<io.h>`, a project's file of that name is only a guess. */
export function mayBeSystemHeader(name: string): boolean {
  return isStandardHeader(name) || (name.endsWith('.h') && OF_PLATFORMS.has(name.slice(0, -2)));
}

const IN_FOLDERS =
  /^(sys\/(file|ioctl|ipc|mman|msg|param|queue|resource|select|sem|shm|socket|stat|statvfs|time|times|types|uio|un|utsname|wait)|net\/if|netinet\/(in|tcp)|arpa\/inet)\.h$/;

/** A header of C or POSIX, or one that their libraries commonly add. */
export function isPortableHeader(name: string): boolean {
  return isStandardHeader(name) || IN_FOLDERS.test(name);
}

const OF_CPP = new Set(
  (
    'algorithm any array atomic bit bitset chrono complex concepts deque exception filesystem format fstream ' +
    'functional future iomanip ios iosfwd iostream istream iterator limits list locale map memory mutex new numeric ' +
    'optional ostream queue random ranges ratio regex set span sstream stack stdexcept streambuf string string_view ' +
    'thread tuple type_traits typeinfo unordered_map unordered_set utility valarray variant vector'
  ).split(' '),
);

export function isStandardCppHeader(name: string): boolean {
  return OF_CPP.has(name) || (name.startsWith('c') && STANDARD.has(name.slice(1)));
}

/** The standards promise that a second inclusion changes nothing, for all but the header of `assert`. */
export function isIdempotent(name: string): boolean {
  return (isPortableHeader(name) || isStandardCppHeader(name)) && !name.includes('assert');
}

const LIBRARY_GUARD =
  /^_+(GLIBCXX|LIBCPP|GCC|CLANG|BITS|WINSOCK2?API|WINDOWS|MSC)_|^__(gl|glu|glext|gl\w+)_h_$/;
/** C libraries guard single types so. */
const TYPE_GUARD = /^_\w+_(DEFINED|DECLARED|T)_*$|^_+STRUCT_[A-Z\d]+$/i;
const SYSTEM_GUARD = /^_+(?:(SYS|NETINET|ARPA)_\w+?|([A-Z0-9]+))_H_*$/;

/**
 * A stand-in for a system header takes the system's guard, so that only one of the two is read.
 * Such guards are reserved names, made from the system header's name.
 */
export function imitatesSystemGuard(guard: string, path: string): boolean {
  if (LIBRARY_GUARD.test(guard) || TYPE_GUARD.test(guard)) return true;
  if (guard.startsWith('_INC_') && STANDARD.has(guard.slice('_INC_'.length).toLowerCase())) return true;
  const [, folder, name] = SYSTEM_GUARD.exec(guard) ?? [];
  if (folder) return `/${path}`.includes(`/${folder.toLowerCase()}/`);
  return name !== undefined && STANDARD.has(name.toLowerCase());
}
