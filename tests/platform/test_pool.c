/* The pool of guarded memory, alone, among threads and across fork. */
#include <pthread.h>
#include <stdatomic.h>
#include <sys/wait.h>
#include <unistd.h>

#include "platform/memory.h"
#include "suite.h"

static atomic_long slabs;
static long relocks;

WRAP(void *, asip_guarded_allocate, (size_t size))
{
    slabs++;
    return __real_asip_guarded_allocate(size);
}

WRAP(void, asip_guarded_free, (void *bytes))
{
    slabs--;
    __real_asip_guarded_free(bytes);
}

WRAP(void, asip_guarded_lock_again, (void *bytes, size_t size))
{
    relocks += bytes != NULL && size != 0;
}

static _Thread_local bool holds_the_lock;
static atomic_long stray_unlocks;

WRAP(bool, asip_lock, (void))
{
    holds_the_lock = __real_asip_lock();
    return holds_the_lock;
}

WRAP(void, asip_unlock, (void))
{
    stray_unlocks += !holds_the_lock;
    holds_the_lock = false;
    __real_asip_unlock();
}

static bool is_filled(const uint8_t *bytes, size_t size, uint8_t value)
{
    return size == 0 || (bytes[0] == value && memcmp(bytes, bytes + 1, size - 1) == 0);
}

/* Takes and releases at random. Each piece must come zeroed, and keep what is written to it. */
static void *churn(void *seed)
{
    static const size_t sizes[] = {0, 1, 64, 65, 2500, 4032, 4033, 12400, 262080, 262081};
    struct random random = seeded(*(unsigned *)seed);
    struct {
        uint8_t *bytes;
        size_t size;
    } held[200] = {{0}};
    bool good = true;

    for (size_t turn = 0; turn < 3000 + COUNT(held); turn++) {
        size_t i = turn < 3000 ? below(&random, COUNT(held)) : turn - 3000;
        good &= is_filled(held[i].bytes, held[i].size, (uint8_t)(i + 1));
        asip_pool_release(held[i].bytes);
        if (turn < 3000) {
            held[i].size = sizes[below(&random, COUNT(sizes) - (turn % 50 == 0 ? 0 : 2))];
            held[i].bytes = asip_pool_take(held[i].size);
            good &= (uintptr_t)held[i].bytes % 64 == 0 && is_filled(held[i].bytes, held[i].size, 0);
            memset(held[i].bytes, (int)i + 1, held[i].size);
        }
    }
    return good ? seed : NULL;
}

TEST(pieces_come_zeroed_and_aligned_and_never_overlap_among_threads)
{
    unsigned seeds[] = {1, 2, 3};
    pthread_t threads[COUNT(seeds)];

    assert_ok(asip_guarded_init());
    for (size_t i = 0; i < COUNT(seeds); i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, churn, &seeds[i]), 0);
    }
    for (size_t i = 0; i < COUNT(seeds); i++) {
        void *result;
        assert_true(pthread_join(threads[i], &result) == 0 && result != NULL);
    }
    asip_pool_trim();
    assert_int_equal(slabs, 0);
}

TEST(many_pieces_share_few_slabs_and_only_one_stays_when_they_are_gone)
{
    static void *pieces[5000];
    for (size_t i = 0; i < COUNT(pieces); i++) {
        pieces[i] = asip_pool_take(2500);
    }
    assert_in_range(slabs, 12, 20);
    for (size_t i = 0; i < COUNT(pieces); i++) {
        asip_pool_release(pieces[i]);
    }
    assert_int_equal(slabs, 1);
}

TEST(the_lock_was_held_whenever_it_was_given_back)
{
    asip_pool_release(asip_pool_take(100));
    assert_int_equal(stray_unlocks, 0);
    assert_false(holds_the_lock);
}

static atomic_bool finished;

static void *keep_the_lock_busy(void *nothing)
{
    while (!finished) {
        asip_pool_release(asip_pool_take(100));
    }
    return nothing;
}

TEST(a_child_finds_the_pool_free_and_locks_what_it_takes_from)
{
    pthread_t thread;
    void *inherited = asip_pool_take(100);

    assert_int_equal(pthread_create(&thread, NULL, keep_the_lock_busy, NULL), 0);
    for (int i = 0; i < 30; i++) {
        int status;
        pid_t child = fork();
        if (child == 0) {
            alarm(20);
            asip_pool_release(asip_pool_take(100));
            asip_pool_release(inherited);
            _exit(relocks != 1);
        }
        assert_true(waitpid(child, &status, 0) == child && status == 0);
    }
    finished = true;
    assert_true(pthread_join(thread, NULL) == 0 && relocks == 0);
    asip_pool_release(inherited);
}
