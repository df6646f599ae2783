// Runs the reading path under TSan. Two threads take turns on one pseudo-terminal, with different
// rules, while numbered keys and Ctrl+C are typed, and while they stop, start and are sent signals.
// Each also asks the terminal questions, and must get its own answers.
#include "input/answers.h"
#include "input/client.h"
#include "input/handover.h"
#include "input/joining.h"
#include "input/redecode.h"
#include "input/taking.h"
#include "input/thread.h"
#include "os/posix/posix.h"
#include "require.h"
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { KEYS = 30000, FIRST_CODE = 0x10000, KEYS_PER_INTERRUPT = 300, MOST_AHEAD = 500 };

static atomic_int times_received[KEYS], received, interrupts, hand_overs, answers;
static int master;

typedef struct {
  tk_client client;
  sem_t ready;
  tk_claims claims;
  int flags, last_key;
  int mode, owed; // what it asks about, and how many replies to DA1 it is owed
  tk_event examined[TK_LIMIT_BATCH];
} program;

static void *type_keys(void *unused) {
  for (int i = 0; i < KEYS; i++) {
    // Each hand-over decodes all that waits again, which is slow under TSan.
    while (i - received > MOST_AHEAD) tk_sleep(1);
    char key[32];
    const char *ctrl_c = i % KEYS_PER_INTERRUPT ? "" : "\033[99;5u";
    int length = snprintf(key, sizeof key, "%s\033[%du", ctrl_c, FIRST_CODE + i);
    REQUIRE(tk_write_all(master, key, length, TK_NEVER) == length);
  }
  return unused;
}

static void count_interrupt(int signal) {
  (void)signal;
  interrupts++;
}

static void notify(void *semaphore, bool has_new_role) {
  (void)has_new_role;
  sem_post(semaphore);
}

static void receive(program *self, const tk_event *event) {
  int key = event->key.code - FIRST_CODE;
  REQUIRE(event->type != TK_TYPE_MODEREPORT && event->type != TK_TYPE_UNKNOWN_CSI);
  // A Ctrl+C that was read while nobody was started is a key.
  if (event->type != TK_TYPE_UNICODE || key < 0) return;
  REQUIRE(key > self->last_key && ++times_received[key] == 1);
  hand_overs += key != self->last_key + 1;
  self->last_key = key;
  received++;
}

/// As JavaScript does.
static bool claim(program *self) {
  self->claims.received++;
  if (!self->claims.in_doubt) return true;
  tk_client_lock(&self->client);
  bool confirmed = tk_queue_confirm_claim(&self->client);
  tk_client_unlock(&self->client);
  return confirmed;
}

static void note_queries(program *self) {
  tk_time until = self->owed ? TK_NEVER : 0;
  tk_client_note_queries(&self->client, (tk_queries){.open = self->owed > 0, .until = until});
}

static void ask(program *self) {
  char request[32];
  int length = snprintf(request, sizeof request, "\033[?%d$p" TK_DA1_REQUEST, self->mode);
  self->owed++;
  note_queries(self);
  if (tk_client_send_query(&self->client, request, length, 1) != TK_SENDING_DONE) self->owed--;
  note_queries(self);
}

/// As JavaScript does, it judges the events without the lock. Returns whether there were any.
static bool examine(program *self) {
  uint8_t is_reply[TK_LIMIT_BATCH];
  tk_client_lock(&self->client);
  size_t count = tk_answers_examine(&self->client, false, self->examined).count;
  tk_client_unlock(&self->client);
  if (count == 0) return false;
  for (size_t i = 0; i < count; i++) {
    const tk_event *event = &self->examined[i];
    if (event->type == TK_TYPE_MODEREPORT) REQUIRE(event->report.mode == self->mode && ++answers);
    self->owed -= event->type == TK_TYPE_UNKNOWN_CSI;
    is_reply[i] = true;
  }
  tk_client_lock(&self->client);
  tk_answers_remove(&self->client, is_reply, count);
  note_queries(self);
  tk_client_unlock(&self->client);
  return true;
}

static void take_keys(program *self) {
  tk_event events[97];
  tk_client_lock(&self->client);
  tk_taken taken =
      tk_client_take(&self->client, TK_TAKE_OFFER | TK_TAKE_REQUESTED, events, TK_COUNT(events));
  REQUIRE(taken.offered || taken.batch.length == 0);
  tk_client_unlock(&self->client);
  for (size_t i = 0; taken.offered && i < taken.batch.count; i++) {
    if (!claim(self)) return;
    receive(self, &events[i]);
  }
}

static void await_notice(program *self) {
  struct timespec deadline;
  clock_gettime(CLOCK_REALTIME, &deadline);
  deadline.tv_nsec = (deadline.tv_nsec + 2000000) % 1000000000;
  sem_timedwait(&self->ready, &deadline);
}

static void one_round(program *self, int round) {
  static const tk_setup setup = {.style = TK_STYLE_MANAGED | TK_STYLE_INTERRUPT,
                                 .modes = TK_MODE_RESIZE_SIGNAL | TK_MODE_PASTE};
  tk_client *client = &self->client;
  tk_client_lock(&self->client);
  if (round % 50 == 0) {
    tk_client_stop(client);
    tk_hand_over(client, false);
    REQUIRE(tk_client_start(client, &setup, tk_now()));
    REQUIRE(tk_hand_over(client, false).error == 0);
  }
  tk_time turn = round % 3 ? tk_now() : 0, query_turn = self->owed ? tk_now() : 0;
  if (tk_client_want(client, turn, query_turn, client->demand) == TK_OUTCOME_HAND_OVER)
    tk_hand_over(client, false);
  if (round % 4 == 0) ask(self);
  if (round % 7 == 0) tk_client_block(client, 1);
  int ready = tk_client_want(client, turn, query_turn,
                             TK_DEMAND_EVENTS | (round % 5 ? TK_DEMAND_READ_AHEAD : 0));
  tk_client_unlock(&self->client);
  REQUIRE(ready >= 0);
  if (!ready) await_notice(self);
  while (self->owed && examine(self)) continue;
  take_keys(self);
  if (round % 37 == 0) raise(round % 2 ? SIGWINCH : SIGCONT);
}

static void *run_program(void *argument) {
  program *self = argument;
  tk_client *client = &self->client;
  sem_init(&self->ready, 0, 0);
  *client = (tk_client){.thread = self,
                        .restore_on_exit = true,
                        .notify = notify,
                        .context = &self->ready,
                        .claims = &self->claims,
                        .limits = {0, 0, 60000, 60000, 60000},
                        .rules.flags = self->flags};
  REQUIRE(tk_client_open(client, STDIN_FILENO, TK_DIALECT_DEFAULT) == 0);
  for (int round = 0; received < KEYS; round++) one_round(self, round);
  // The binding hands over before it closes too, as that collects the replies that are on their
  // way.
  tk_client_lock(client);
  tk_client_stop(client);
  tk_hand_over(client, false);
  tk_client_unlock(client);
  tk_client_close(client);
  sem_destroy(&self->ready);
  return NULL;
}

/// As stdin, so that its Ctrl+C is for this process.
static void open_terminal(void) {
  char path[64];
  master = posix_openpt(O_RDWR | O_NOCTTY);
  REQUIRE(master >= 0 && unlockpt(master) == 0 && ptsname_r(master, path, sizeof path) == 0);
  REQUIRE(dup2(tk_terminal_open(path), STDIN_FILENO) == STDIN_FILENO);
  // Raw even while stopped, or the driver would edit what is typed then.
  struct termios raw;
  REQUIRE(tcgetattr(STDIN_FILENO, &raw) == 0);
  cfmakeraw(&raw);
  REQUIRE(tk_termios_set(STDIN_FILENO, &raw) == 0);
}

/// Stdin gives bytes back while a reply is being judged, which must not bring that reply back.
static void give_back_while_examining(void) {
  static const uint8_t reply[] = "\033[?62c";
  static tk_event events[TK_LIMIT_BATCH];
  tk_client client = {.thread = &client, .limits = {0, 0, -1, -1, -1}};
  REQUIRE(tk_client_open(&client, -1, TK_DIALECT_DEFAULT) == 0);
  tk_client_reconfigure(&client);
  tk_client_note_queries(&client, (tk_queries){.open = true});
  tk_input_push(client.input, reply, sizeof reply - 1);
  tk_apply_plan(&client);
  REQUIRE(tk_answers_examine(&client, false, events).count == 1);
  tk_redecode_give_back(client.input, (const uint8_t *)"a", 1);
  tk_answers_remove(&client, (const uint8_t[]){true}, 1);
  tk_apply_plan(&client);
  REQUIRE(tk_answers_examine(&client, false, events).count == 0);
  REQUIRE(tk_client_take(&client, 0, events, 2).batch.count == 1 && events->key.code == 'a');
  tk_client_close(&client);
}

static void *answer_questions(void *unused) {
  for (char byte, before = 0, mode = 0; read(master, &byte, 1) != 0; before = byte) {
    char reply[32];
    if (byte == '$') mode = before;
    if (byte != 'c') continue;
    int length = snprintf(reply, sizeof reply, "\033[?%c;1$y\033[?62c", mode);
    REQUIRE(tk_write_all(master, reply, length, TK_NEVER) == length);
  }
  return unused;
}

int main(void) {
  static program programs[] = {
      {.flags = TK_FLAG_UTF8, .last_key = -1, .mode = 1},
      {.flags = TK_FLAG_UTF8 | TK_FLAG_CONVERTKP, .last_key = -1, .mode = 2}};
  give_back_while_examining();
  open_terminal();
  sigaction(SIGINT, &(struct sigaction){.sa_handler = count_interrupt, .sa_flags = SA_RESTART},
            NULL);
  pthread_t typist, screen, other;
  pthread_create(&screen, NULL, answer_questions, NULL);
  pthread_detach(screen);
  pthread_create(&typist, NULL, type_keys, NULL);
  pthread_create(&other, NULL, run_program, &programs[1]);
  run_program(&programs[0]);
  pthread_join(other, NULL);
  pthread_join(typist, NULL);
  REQUIRE(hand_overs > 0 && interrupts > 0 && answers > 0);
  printf("%d keys in order, through %d hand-overs, %d interrupts and %d answers\n", KEYS,
         (int)hand_overs, (int)interrupts, (int)answers);
}
