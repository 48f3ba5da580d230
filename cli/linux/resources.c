#include "cli/linux/resources.h"

#include <malloc.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

unsigned usable_cores(void)
{
    cpu_set_t cores;

    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (unsigned)CPU_COUNT(&cores) : 1;
}

#ifdef __GLIBC__
void heap_return_blocks_from(int size)
{
    (void)mallopt(M_MMAP_THRESHOLD, size);
    (void)mallopt(M_TRIM_THRESHOLD, size);
}

size_t heap_large_blocks(void)
{
    return mallinfo2().hblkhd;
}
#else
void heap_return_blocks_from(int size)
{
    (void)size;
}

size_t heap_large_blocks(void)
{
    FILE *sizes = fopen("/proc/self/statm", "re");
    char pages[32] = "";

    if (!sizes)
        return 0;
    (void)fgets(pages, sizeof pages, sizes);
    (void)fclose(sizes);
    return strtoul(pages, NULL, 10) * (size_t)sysconf(_SC_PAGESIZE);
}
#endif
