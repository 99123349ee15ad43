/* Writes beside the target and renames. */
#include "output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "input.h"

enum {
    MAX_LINKS = 40
};

static const int fatal_signals[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT,   SIGUSR1,
                                    SIGUSR2, SIGALRM, SIGXCPU, SIGVTALRM, SIGPROF};

/* The outputs with a temporary file. It changes only while signals are blocked. */
static struct output *unfinished;

static void remove_temporaries(void)
{
    for (const struct output *output = unfinished; output != NULL; output = output->next) {
        unlink(output->temporary);
    }
}

static void die_of_signal(int number)
{
    remove_temporaries();
    signal(number, SIG_DFL);
    raise(number);
}

static void guard_temporaries(void)
{
    static bool guarded;
    for (size_t i = 0; !guarded && i < sizeof fatal_signals / sizeof fatal_signals[0]; i++) {
        /* What is ignored, as under nohup, or handled already, stays so. */
        struct sigaction action;
        if (sigaction(fatal_signals[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
            action.sa_handler = die_of_signal;
            sigaction(fatal_signals[i], &action, NULL);
        }
    }
    if (!guarded) {
        atexit(remove_temporaries);
    }
    guarded = true;
}

static sigset_t block_signals(void)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    return before;
}

static void require(bool good, const struct output *output)
{
    if (!good) {
        fail("%s: %s", output->name, strerror(errno));
    }
}

/* `name` in the folder of `path`, unless it is absolute. */
static char *beside(const char *path, const char *name)
{
    const char *slash = name[0] == '/' ? NULL : strrchr(path, '/');
    int folder = slash == NULL ? 0 : (int)(slash - path) + 1;
    char *joined = allocate((size_t)folder + strlen(name) + 1, 1);
    sprintf(joined, "%.*s%s", folder, path, name);
    return joined;
}

/* Unlike realpath, this also follows a link to a file that is not there yet. */
static char *follow_links(const struct output *output)
{
    char *path = beside("", output->name);
    for (int links = 0;; links++) {
        char content[PATH_MAX];
        ssize_t length = readlink(path, content, sizeof content - 1);
        if (length < 0) {
            return path;
        }
        errno = ELOOP;
        require(links < MAX_LINKS, output);
        content[length] = '\0';
        char *next = beside(path, content);
        free(path);
        path = next;
    }
}

static void open_temporary(struct output *output)
{
    output->target = follow_links(output);
    output->temporary = beside(output->target, ".ideaasip-XXXXXX");
    guard_temporaries();

    sigset_t before = block_signals();
    int file = mkstemp(output->temporary);
    if (file < 0) {
        fail("%s: cannot make a file in its folder: %s", output->name, strerror(errno));
    }
    output->next = unfinished;
    unfinished = output;
    sigprocmask(SIG_SETMASK, &before, NULL);
    output->file = fdopen(file, "wb");
}

/* Such a name stands for a file that is open already, which a rename would leave behind. */
static bool names_descriptor(const char *path)
{
    return strncmp(path, "/dev/fd/", 8) == 0 || strncmp(path, "/proc/self/fd/", 14) == 0 ||
           strcmp(path, "/dev/stderr") == 0;
}

struct output *output_open(const char *path)
{
    struct output *output = allocate(1, sizeof *output);
    if (path == NULL || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0) {
        *output = (struct output){.file = stdout, .name = "standard output"};
        return output;
    }
    output->name = path;

    struct stat about;
    bool exists = stat(path, &about) == 0;
    require(exists ? access(path, W_OK) == 0 : errno == ENOENT && path[0] != '\0', output);
    if (exists && input_is_protected(&about)) {
        fail("%s: this is the key or the program, and the output would destroy it", path);
    }
    if (exists && (!S_ISREG(about.st_mode) || names_descriptor(path))) {
        output->file = fopen(path, S_ISREG(about.st_mode) ? "ab" : "wb");
    } else {
        open_temporary(output);
    }
    require(output->file != NULL, output);
    return output;
}

void output_write(struct output *output, const void *bytes, size_t size)
{
    require(fwrite(bytes, 1, size, output->file) == size, output);
}

/* The new file takes the old one's place: its owner where that is allowed, and its permissions. */
static void take_over(const struct output *output)
{
    int file = fileno(output->file);
    struct stat old;
    if (stat(output->target, &old) != 0) {
        mode_t mask = umask(0);
        umask(mask);
        fchmod(file, 0666 & ~mask);
        return;
    }
    mode_t mode = old.st_mode & 0777;
    if (fchown(file, old.st_uid, old.st_gid) != 0 && fchown(file, (uid_t)-1, old.st_gid) != 0) {
        mode &= ~(mode_t)S_IRWXG; /* they were meant for another group */
    }
    /* Some file systems have no permissions, and the temporary's are the strictest. */
    fchmod(file, mode);
    /* The old contents are about to go, so the new ones must survive a crash. */
    require(fsync(file) == 0 || errno == EINVAL, output);
}

void output_commit(struct output *output)
{
    errno = EIO;
    require(fflush(output->file) == 0 && !ferror(output->file), output);
    if (output->target != NULL) {
        take_over(output);
    }
    require(output->file == stdout || fclose(output->file) == 0, output);

    if (output->target != NULL) {
        sigset_t before = block_signals();
        require(rename(output->temporary, output->target) == 0, output);
        struct output **link = &unfinished;
        while (*link != output) {
            link = &(*link)->next;
        }
        *link = output->next;
        sigprocmask(SIG_SETMASK, &before, NULL);
    }
    free(output->target);
    free(output->temporary);
    free(output);
}

void output_whole(const char *path, const void *bytes, size_t size)
{
    struct output *output = output_open(path);
    output_write(output, bytes, size);
    output_commit(output);
}

void output_refuse_terminal(const struct output *output, const char *what)
{
    if (isatty(fileno(output->file))) {
        fail("%s is not written to a terminal; use -o FILE or a pipe", what);
    }
}
