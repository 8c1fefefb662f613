/* small_stack KIB: calls the library on a stack of that size, with one guard page between it and other memory.
 * It prints whether the call returned, and how many bytes of that memory changed. */
#define _DEFAULT_SOURCE
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <nctdist.h>

enum { BELOW = 256 * 1024, MARK = 0xa5, POINTS = 40 };

static void *call(void *unused) {
    double p = 0.3, df = 5, nc = 2, results[POINTS];
    nctdist_ppf_array(POINTS, &p, 0, &df, 0, &nc, 0, results);
    return unused;
}

int main(int count, char **words) {
    size_t size = 1024 * (size_t)atoi(words[count - 1]), page = sysconf(_SC_PAGESIZE), changed = 0;
    unsigned char *memory = mmap(0, BELOW + page + size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    int status;
    memset(memory, MARK, BELOW);
    mprotect(memory + BELOW, page, PROT_NONE);
    if (!fork()) {
        pthread_attr_t attributes;
        pthread_t thread;
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        pthread_attr_init(&attributes);
        if (pthread_attr_setstack(&attributes, memory + BELOW + page, size)) return 1;
        return pthread_create(&thread, &attributes, call, 0) || pthread_join(thread, 0);
    }
    wait(&status);
    for (size_t i = 0; i < BELOW; i++) changed += memory[i] != MARK;
    printf("%s %zu\n", WIFSIGNALED(status) ? "stopped" : status ? "refused" : "returned", changed);
    return 0;
}
