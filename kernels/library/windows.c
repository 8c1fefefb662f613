/* What compiled code expects of a C library on Windows. With these here the library links to none. */
#include "core.h"

#ifdef _WIN32

/* Windows grows a stack only page by page, so a function with a frame of RAX bytes first calls this to touch them. */
__asm__(".text\n"
        ".globl ___chkstk_ms\n"
        ".seh_proc ___chkstk_ms\n"
        "___chkstk_ms:\n"
        "    push %rax\n"
        "    .seh_stackalloc 8\n"
        "    push %rcx\n"
        "    .seh_stackalloc 8\n"
        "    .seh_endprologue\n"
        "    lea 24(%rsp), %rcx\n"
        "1:  cmp $4096, %rax\n"
        "    jb 2f\n"
        "    sub $4096, %rcx\n"
        "    test %al, (%rcx)\n"
        "    sub $4096, %rax\n"
        "    jmp 1b\n"
        "2:  sub %rax, %rcx\n"
        "    test %al, (%rcx)\n"
        "    pop %rcx\n"
        "    pop %rax\n"
        "    ret\n"
        ".seh_endproc\n");

int DllMainCRTStartup(void *module, unsigned reason, void *reserved) { return 1; }

#endif
