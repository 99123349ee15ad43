/*
 * Plays a device in a new file, for `ideaasip --device FILE` in another process, until it is
 * stopped. Keys pass through the file, so put it in memory: /dev/shm or $XDG_RUNTIME_DIR.
 * Usage: serve_model FILE
 */
#include <sched.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "example.h"

static volatile sig_atomic_t stopped;

static void stop(int number)
{
    stopped = number;
}

int main(int argc, char **argv)
{
    idea_model *model;
    umask(077);
    FILE *file = open_or_exit(argc == 2 ? argv[1] : NULL, "w+bx", "serve_model FILE");

    check(ftruncate(fileno(file), IDEA_DEVICE_BYTES) == 0 ? IDEA_OK : IDEA_ERR_FILE);
    void *shared =
        mmap(NULL, IDEA_DEVICE_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, fileno(file), 0);
    check(shared == MAP_FAILED ? IDEA_ERR_FILE : IDEA_OK);
    check(idea_model_create(&model, 2048, 256));
    signal(SIGINT, stop);
    signal(SIGTERM, stop);

    idea_model_serve(model, shared);
    puts("ready");
    fflush(stdout);
    for (double active = now(); !stopped;) {
        if (idea_model_serve(model, shared) != 0) {
            active = now();
        } else if (now() - active > 0.01) {
            nanosleep(&(struct timespec){0, 1000000}, NULL);
        } else {
            sched_yield();
        }
    }
    idea_model_destroy(model);
    return fclose(file) | unlink(argv[1]);
}
