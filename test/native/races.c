// Runs the reader thread under TSan: two sessions on two threads, each reading numbered keys from a
// pseudo-terminal while it is stopped, started and sent signals.
#include "os/posix/posix.h"
#include "reader/queue.h"
#include "reader/thread.h"
#include "require.h"
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { KEYS = 100000, FIRST_CODE = 0x10000 };

static void *type_keys(void *master) {
  for (int i = 0; i < KEYS; i++) {
    char key[16];
    int length = snprintf(key, sizeof key, "\033[%du", FIRST_CODE + i);
    REQUIRE(tk_write_all(*(int *)master, key, length, TK_NEVER) == length);
  }
  return NULL;
}

static void notify(void *semaphore) {
  sem_post(semaphore);
}

static int take_keys(tk_session *session, int seen) {
  tk_event events[97];
  tk_session_lock(session);
  tk_batch batch = tk_queue_take(session, false, events, TK_COUNT(events));
  for (size_t i = 0; i < batch.count; i++)
    if (events[i].type != TK_TYPE_RESUMED) REQUIRE(events[i].key.code == FIRST_CODE + seen++);
  tk_queue_release(session, batch.length);
  tk_session_unlock(session);
  return seen;
}

static void read_keys(tk_session *session, tk_setup *setup) {
  sem_t ready;
  sem_init(&ready, 0, 0);
  tk_thread reader = {.session = session, .notify = notify, .context = &ready};
  for (int seen = 0, round = 1; seen < KEYS; round++) {
    REQUIRE(tk_thread_start(&reader) == 0);
    tk_lease_take_turn(session->lease, round % 3 ? tk_now() : 0);
    if (!tk_thread_request(&reader)) sem_wait(&ready);
    seen = take_keys(session, seen);
    if (round % 37 == 0) raise(round % 2 ? SIGWINCH : SIGCONT);
    if (round % 50) continue;
    tk_thread_stop(&reader);
    tk_session_stop(session);
    REQUIRE(tk_session_start(session, setup, false) == 0);
  }
  tk_thread_stop(&reader);
  sem_destroy(&ready);
}

static void *run_session(void *unused) {
  char path[64];
  int master = posix_openpt(O_RDWR | O_NOCTTY);
  REQUIRE(master >= 0 && unlockpt(master) == 0 && ptsname_r(master, path, sizeof path) == 0);
  int slave = tk_terminal_open(path);
  // Raw even while stopped, or the driver would edit what is typed then.
  struct termios raw;
  REQUIRE(tcgetattr(slave, &raw) == 0);
  cfmakeraw(&raw);
  REQUIRE(tk_termios_set(slave, &raw) == 0);

  tk_session session;
  tk_setup setup = {.style = TK_STYLE_MANAGED, .modes = TK_MODE_RESIZE_SIGNAL};
  REQUIRE(tk_session_open(&session, slave, TK_DIALECT_DEFAULT, true) == 0);
  session.timeouts.limits[TK_STEP_IN_KEY] = session.timeouts.limits[TK_STEP_IN_SEQUENCE] = 60000;
  REQUIRE(tk_session_start(&session, &setup, false) == 0);
  pthread_t typist;
  pthread_create(&typist, NULL, type_keys, &master);
  read_keys(&session, &setup);
  pthread_join(typist, NULL);
  tk_session_stop(&session);
  tk_session_close(&session);
  close(slave);
  close(master);
  return unused;
}

int main(void) {
  pthread_t other;
  pthread_create(&other, NULL, run_session, NULL);
  run_session(NULL);
  pthread_join(other, NULL);
  printf("%d keys in order on each of two terminals\n", KEYS);
}
