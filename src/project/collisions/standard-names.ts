/** The macros of the C, C++ and POSIX libraries that a guard could be named like. */
import { isPortableHeader, isStandardCppHeader } from '../includes/system-headers.js';

const MACROS: Record<string, string> = {
  'errno.h':
    'errno E2BIG EACCES EADDRINUSE EADDRNOTAVAIL EAFNOSUPPORT EAGAIN EALREADY EBADF EBADMSG EBUSY ECANCELED ECHILD ' +
    'ECONNABORTED ECONNREFUSED ECONNRESET EDEADLK EDESTADDRREQ EDOM EDQUOT EEXIST EFAULT EFBIG EHOSTUNREACH EIDRM ' +
    'EILSEQ EINPROGRESS EINTR EINVAL EIO EISCONN EISDIR ELOOP EMFILE EMLINK EMSGSIZE EMULTIHOP ENAMETOOLONG ENETDOWN ' +
    'ENETRESET ENETUNREACH ENFILE ENOBUFS ENODATA ENODEV ENOENT ENOEXEC ENOLCK ENOLINK ENOMEM ENOMSG ENOPROTOOPT ' +
    'ENOSPC ENOSR ENOSTR ENOSYS ENOTCONN ENOTDIR ENOTEMPTY ENOTRECOVERABLE ENOTSOCK ENOTSUP ENOTTY ENXIO EOPNOTSUPP ' +
    'EOVERFLOW EOWNERDEAD EPERM EPIPE EPROTO EPROTONOSUPPORT EPROTOTYPE ERANGE EROFS ESPIPE ESRCH ESTALE ETIME ' +
    'ETIMEDOUT ETXTBSY EWOULDBLOCK EXDEV',
  'signal.h':
    'SIGABRT SIGALRM SIGBUS SIGCHLD SIGCONT SIGFPE SIGHUP SIGILL SIGINT SIGIO SIGKILL SIGPIPE SIGPOLL SIGPROF SIGQUIT ' +
    'SIGSEGV SIGSTOP SIGSYS SIGTERM SIGTRAP SIGTSTP SIGTTIN SIGTTOU SIGURG SIGUSR1 SIGUSR2 SIGVTALRM SIGWINCH SIGXCPU ' +
    'SIGXFSZ SIG_DFL SIG_ERR SIG_IGN SIG_BLOCK SIG_UNBLOCK SIG_SETMASK',
  'stdio.h': 'EOF BUFSIZ FILENAME_MAX FOPEN_MAX TMP_MAX SEEK_SET SEEK_CUR SEEK_END stdin stdout stderr',
  'stddef.h': 'NULL offsetof',
  'stdlib.h': 'EXIT_FAILURE EXIT_SUCCESS RAND_MAX MB_CUR_MAX',
  'stdbool.h': 'bool true false',
  'stdarg.h': 'va_arg va_copy va_end va_start',
  'stdint.h': 'SIZE_MAX INTMAX_MAX INTPTR_MAX PTRDIFF_MAX WCHAR_MAX WCHAR_MIN',
  'assert.h': 'assert static_assert',
  'complex.h': 'I complex imaginary CMPLX',
  'math.h':
    'INFINITY NAN HUGE_VAL MAXFLOAT FP_NAN FP_ZERO FP_NORMAL FP_INFINITE M_E M_PI M_LN2 M_LN10 M_SQRT2 isnan isinf signbit',
  'float.h': 'FLT_MAX FLT_MIN FLT_EPSILON FLT_RADIX DBL_MAX DBL_MIN DBL_EPSILON DECIMAL_DIG',
  'limits.h':
    'CHAR_BIT CHAR_MAX CHAR_MIN INT_MAX INT_MIN UINT_MAX LONG_MAX LONG_MIN ULONG_MAX SHRT_MAX SHRT_MIN SSIZE_MAX ' +
    'ARG_MAX LINE_MAX LINK_MAX NAME_MAX PATH_MAX PIPE_BUF PAGESIZE PAGE_SIZE',
  'locale.h': 'LC_ALL LC_COLLATE LC_CTYPE LC_MESSAGES LC_MONETARY LC_NUMERIC LC_TIME',
  'time.h': 'CLOCKS_PER_SEC CLOCK_MONOTONIC CLOCK_REALTIME TIMER_ABSTIME TIME_UTC',
  'wchar.h': 'WEOF',
  'unistd.h': 'F_OK R_OK W_OK X_OK STDIN_FILENO STDOUT_FILENO STDERR_FILENO',
  'fcntl.h': 'O_APPEND O_CREAT O_EXCL O_NONBLOCK O_RDONLY O_RDWR O_SYNC O_TRUNC O_WRONLY FD_CLOEXEC',
  'poll.h': 'POLLIN POLLOUT POLLERR POLLHUP POLLPRI',
  'sched.h': 'SCHED_FIFO SCHED_RR SCHED_OTHER',
  'syslog.h':
    'LOG_ALERT LOG_AUTH LOG_CONS LOG_CRIT LOG_CRON LOG_DAEMON LOG_DEBUG LOG_EMERG LOG_ERR LOG_INFO LOG_KERN LOG_LPR ' +
    'LOG_MAIL LOG_MASK LOG_NEWS LOG_NOTICE LOG_PID LOG_USER LOG_WARNING',
  'termios.h':
    'ECHO ECHOE ECHOK ECHONL ICANON ISIG IXON IXOFF OPOST PARENB CLOCAL CREAD CSIZE VMIN VTIME NCCS TOSTOP',
  'sys/mman.h': 'MAP_FAILED MAP_FIXED MAP_PRIVATE MAP_SHARED PROT_EXEC PROT_NONE PROT_READ PROT_WRITE',
  'sys/select.h': 'FD_CLR FD_ISSET FD_SET FD_SETSIZE FD_ZERO',
  'sys/socket.h':
    'AF_INET AF_INET6 AF_UNIX MSG_PEEK MSG_OOB SOCK_DGRAM SOCK_RAW SOCK_STREAM SOL_SOCKET SOMAXCONN',
  'sys/wait.h': 'WNOHANG WEXITED WEXITSTATUS WSTOPPED WUNTRACED',
  'netinet/in.h': 'INADDR_ANY IPPROTO_IP IPPROTO_TCP IPPROTO_UDP',
};

const HEADER_OF_MACRO = new Map(
  Object.entries(MACROS).flatMap(([header, names]) =>
    names.split(' ').map((name) => [name, header] as const),
  ),
);

export function isStandardMacro(name: string): boolean {
  return HEADER_OF_MACRO.has(name);
}

export interface StandardOwner {
  header: string;
  meaning: 'macro' | 'guard';
}

/** The C libraries name a guard by the header's path between underscores, and the C++ libraries add their own name. */
function headerGuardedBy(name: string): string | undefined {
  const ofCpp = /^_(?:GLIBCXX|LIBCPP)_([A-Z_]+)$/.exec(name)?.[1]?.toLowerCase();
  if (ofCpp) return isStandardCppHeader(ofCpp) ? ofCpp : undefined;
  const path = /^_(?:INC_([A-Z\d]+)|([A-Z][A-Z\d_]*)_H_?)$/.exec(name);
  const header = `${(path?.[1] ?? path?.[2])?.toLowerCase().replace(/^(sys|net|netinet|arpa)_/, '$1/')}.h`;
  return path && isPortableHeader(header) ? header : undefined;
}

export function standardOwnerOf(name: string): StandardOwner | undefined {
  const ofMacro = HEADER_OF_MACRO.get(name);
  if (ofMacro) return { header: ofMacro, meaning: 'macro' };
  const guarded = headerGuardedBy(name);
  return guarded === undefined ? undefined : { header: guarded, meaning: 'guard' };
}

/** What any version of a header would declare, besides its macros above. */
const TELLING: Record<string, RegExp> = {
  'alloca.h': /^alloca$/,
  'byteswap.h': /bswap_\d/,
  'ctype.h': /^(isalpha|isdigit|isspace|tolower)$/,
  'dirent.h': /^(DIR|dirent|opendir)$/,
  'dlfcn.h': /^(dlopen|dlsym)$/,
  'elf.h': /^Elf(32|64)_/,
  'endian.h': /^(_*BYTE_ORDER|_*LITTLE_ENDIAN|htobe\d+|le\d+toh)$/,
  'err.h': /^(errx?|warnx?)$/,
  'fnmatch.h': /^fnmatch$/,
  'getopt.h': /^(getopt\w*|optarg)$/,
  'glob.h': /^glob(_t)?$/,
  'iconv.h': /^iconv/,
  'ifaddrs.h': /^getifaddrs$/,
  'inttypes.h': /^(PRI[dux]\d+|u?int\d+_t)$/,
  'libgen.h': /^(basename|dirname)$/,
  'libintl.h': /gettext$/,
  'malloc.h': /^(malloc|memalign)$/,
  'math.h': /^(sin|cos|sqrt|pow|fabs|floor)f?$/,
  'memory.h': /^mem(cpy|set)$/,
  'netdb.h': /^(getaddrinfo|hostent)$/,
  'poll.h': /^poll(fd)?$/,
  'pthread.h': /^pthread_/,
  'regex.h': /^reg(comp|ex_t)$/,
  'semaphore.h': /^sem_(t|init)$/,
  'setjmp.h': /^(jmp_buf|longjmp)$/,
  'stdatomic.h': /^(atomic_|memory_order)/,
  'stddef.h': /^(size_t|ptrdiff_t)$/,
  'stdint.h': /^u?int\d+_t$/,
  'stdio.h': /^(FILE|v?(f|sn)?printf|puts)$/,
  'stdlib.h': /^(malloc|free|abort|atoi|strtou?l)$/,
  'string.h': /^(mem(cpy|set|cmp)|str(len|cmp|cpy))$/,
  'strings.h': /^(strn?casecmp|bzero|ffs)$/,
  'sys/queue.h': /^(TAILQ|S?LIST)_/,
  'sys/time.h': /^(timeval|gettimeofday)$/,
  'sys/types.h': /^(s?size_t|off_t|pid_t)$/,
  'threads.h': /^(thrd|mtx)_/,
  'time.h': /^(time_t|tm|timespec|mktime|clock_gettime)$/,
  'unistd.h': /^(read|write|close|access|getpid|u?sleep|ssize_t)$/,
};

/** Whether a name belongs to a standard header, so that a file which declares it stands in for that. */
export function declaresStandardName(header: string, name: string): boolean {
  return HEADER_OF_MACRO.get(name) === header || (TELLING[header]?.test(name) ?? false);
}
