// Reads keys with ncurses in the modes that its arguments name, and writes their codes to $REPORT.
// curses-probe.mjs does the same with ours.
#include <curses.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void choose(const char *mode) {
  if (!strcmp(mode, "cbreak")) cbreak();
  if (!strcmp(mode, "nocbreak")) nocbreak();
  if (!strcmp(mode, "raw")) raw();
  if (!strcmp(mode, "noraw")) noraw();
  if (!strcmp(mode, "nonl")) nonl();
  if (!strcmp(mode, "noecho")) noecho();
  if (!strcmp(mode, "halfdelay")) halfdelay(1);
  if (!strcmp(mode, "timeout")) timeout(20);
  if (!strcmp(mode, "nodelay")) nodelay(stdscr, TRUE);
  if (!strcmp(mode, "keypad")) keypad(stdscr, TRUE);
  if (!strcmp(mode, "nometa")) meta(stdscr, FALSE);
}

int main(int argc, char **argv) {
  FILE *report = fopen(getenv("REPORT"), "w");
  initscr();
  set_escdelay(200);
  for (int i = 1; i < argc; i++) choose(argv[i]);
  puts("ready");
  fflush(stdout);
  for (int code; (code = getch()) != '!';)
    if (code != ERR) fprintf(report, "%d %s\n", code, code > 255 ? keyname(code) : "");
  fclose(report);
  endwin();
}
