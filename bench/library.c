// Times one libtermkey, whichever it is linked with: library FILE prints "events seconds".
#include <stdio.h>
#include <stdlib.h>
#include <termkey.h>
#include <time.h>

enum { CHUNK = 4096, ROUNDS = 31, MAX_INPUT = 2 * 1024 * 1024 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static long decode(TermKey *tk, const char *bytes, size_t length) {
  long events = 0;
  for (size_t at = 0; at < length;) {
    at += termkey_push_bytes(tk, bytes + at, length - at < CHUNK ? length - at : CHUNK);
    TermKeyKey key;
    while (termkey_getkey(tk, &key) == TERMKEY_RES_KEY)
      events += key.type != TERMKEY_TYPE_UNKNOWN_CSI;
  }
  return events;
}

static int by_time(const void *left, const void *right) {
  double difference = *(const double *)left - *(const double *)right;
  return (difference > 0) - (difference < 0);
}

int main(int argc, char **argv) {
  static char bytes[MAX_INPUT];
  FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
  if (!file) return 2;
  size_t length = fread(bytes, 1, sizeof bytes, file);
  // Under xterm's entry, libtermkey 0.22 misreads SGR mouse reports.
  TermKey *tk = termkey_new_abstract("screen", TERMKEY_FLAG_UTF8);
  termkey_set_buffer_size(tk, 2 * CHUNK);
  double seconds[ROUNDS];
  long events = 0;
  for (int round = 0; round < ROUNDS; round++) {
    double start = now();
    events = decode(tk, bytes, length);
    seconds[round] = now() - start;
  }
  qsort(seconds, ROUNDS, sizeof seconds[0], by_time);
  printf("%ld %.9f\n", events, seconds[ROUNDS / 2]);
  termkey_destroy(tk);
}
