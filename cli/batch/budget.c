#include "cli/batch/budget.h"

#include <pthread.h>

#include "cli/linux/resources.h"

enum {
    /* The rest of 64 MiB is for stacks, and for reports that wait their turn. */
    BUDGET = 40 << 20,
    LEAST_SHARE = 512 << 10,
    /* A record of the default limit, in a window with an eighth to spare. */
    LARGEST_WINDOW = 19 << 20,
    CHECK_WINDOWS = 2,
    REPAIR_WINDOWS = 3,
    LARGEST_PLAN = 4 << 20,
    /* The search for slips in a small CYDB table takes many times the table's size. */
    SEARCH_FACTOR = 48,
    LARGEST_SEARCH = 12 << 20,
    LARGEST_KEPT_BLOCK = 512 << 10
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static size_t taken;
static uint64_t tickets;
static uint64_t served;

static size_t at_most(uint64_t size, size_t most)
{
    return size < most ? (size_t)size : most;
}

static size_t window_for(uint64_t size)
{
    return at_most(size + size / 8, LARGEST_WINDOW);
}

size_t share_for_check(uint64_t size)
{
    return LEAST_SHARE + CHECK_WINDOWS * window_for(size);
}

size_t share_for_repair(uint64_t size)
{
    size_t window = window_for(size);
    size_t search = at_most((uint64_t)window * SEARCH_FACTOR, LARGEST_SEARCH);
    size_t reading = REPAIR_WINDOWS * window + at_most(window, LARGEST_PLAN);

    return at_most(LEAST_SHARE + (search > reading ? search : reading), BUDGET);
}

void budget_take(size_t share)
{
    pthread_mutex_lock(&lock);
    for (uint64_t ticket = tickets++; ticket != served || taken + share > BUDGET;)
        pthread_cond_wait(&changed, &lock);
    taken += share;
    served++;
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&lock);
}

void budget_return(size_t share)
{
    pthread_mutex_lock(&lock);
    taken -= share;
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&lock);
}

/* Left alone, glibc lets each thread keep as much freed memory as its largest file took. */
void budget_prepare(void)
{
    heap_return_blocks_from(LARGEST_KEPT_BLOCK);
}
