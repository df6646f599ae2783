#ifndef TK_BINDING_TERMIOS_WORDS_H
#define TK_BINDING_TERMIOS_WORDS_H

/// A `struct termios` crosses as an array of numbers. The control characters come last.
enum { // typescript: TermiosWord
  TK_TERMIOS_IFLAG = 0,
  TK_TERMIOS_OFLAG = 1,
  TK_TERMIOS_CFLAG = 2,
  TK_TERMIOS_LFLAG = 3,
  TK_TERMIOS_ISPEED = 4,
  TK_TERMIOS_OSPEED = 5,
  TK_TERMIOS_CC = 6,
};

#endif
