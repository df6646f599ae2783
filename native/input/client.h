// The calls with which a client says what it wants. Only the thread that opened the client makes
// them, between tk_client_lock and tk_client_unlock.
#ifndef TK_INPUT_CLIENT_H
#define TK_INPUT_CLIENT_H

#include "state.h"

/// Starts the client, or changes what it asks of the terminal. `since` is a turn. tk_hand_over must
/// follow. Returns false if memory is out.
bool tk_client_start(tk_client *client, const tk_setup *setup, tk_time since);

/// Nothing more is read for the client. tk_hand_over must follow.
void tk_client_stop(tk_client *client);

typedef enum { // typescript: Outcome
  /// If the client has a demand, it is notified once when there is something for it.
  TK_OUTCOME_WAIT = 0,
  /// There is something for its demand already, and no notification will come.
  TK_OUTCOME_READY = 1,
  /// Its turns have changed who has the terminal. It has to hand over, and then say its demand
  /// again.
  TK_OUTCOME_HAND_OVER = 2,
} tk_outcome;

/// Says when the client began to read and to query, with 0 for not at all, and which TK_DEMAND_
/// bits it waits for. Returns a tk_outcome, or a negative errno.
int tk_client_want(tk_client *client, tk_time turn, tk_time query_turn, int demand);

/// Call after changing the client's rules, limits or buffer size.
void tk_client_reconfigure(tk_client *client);

/// Call when a query of the client's thread is about to be sent, and when one has ended.
void tk_client_note_queries(tk_client *client, tk_queries queries);

/// Sends a request that asks for DA1 `replies` times. Call tk_client_note_queries first.
tk_sending tk_client_send_query(tk_client *client, const char *bytes, size_t length, int replies);

/// The client's thread expects `change` more replies to DA1 than it has asked for, or fewer.
void tk_client_expect_replies(tk_client *client, int change);

#endif
