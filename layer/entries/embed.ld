/* For the partial link of the static library. With all its code between two symbols, it can tell its own frames on a
 * call stack from the program's. */
SECTIONS {
  .text.rectify : {
    rectifyCodeBegin = .;
    *(.text .text.*)
    rectifyCodeEnd = .;
  }
  /* libstdc++ reads this flag, which glibc has only from 2.32 on. A private one that says "there may be threads" is always
   * safe, and lets the library link with older ones. */
  .rodata.rectify : {
    __libc_single_threaded = .;
    BYTE(0)
  }
  /* Nothing refers to it, and without it an exception would end the process. */
  .eh_frame : { KEEP(*(.eh_frame)) }
}
