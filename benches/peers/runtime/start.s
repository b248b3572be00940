# Where a peer's program starts. The counter has set the stack pointer.

        .text
        .globl _start
_start:
        li a0, 1
        la a1, arguments
        call main
        # Service 0 exits with the result.
        .insn r 0x0b, 0, 0, zero, a0, zero

# The command line is quadc's: a name, and nothing more.
        .data
        .balign 4
arguments:
        .word name, 0
name:
        .string "a.out"
