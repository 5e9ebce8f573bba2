/* For the partial link of the static library. With all its code between two symbols, it can tell its own frames on a
 * call stack from the program's. */
SECTIONS {
  .text.rectify : {
    rectifyCodeBegin = .;
    *(.text .text.*)
    rectifyCodeEnd = .;
  }
  /* Nothing refers to it, and without it an exception would end the process. */
  .eh_frame : { KEEP(*(.eh_frame)) }
}
