// Gathers the facts about an input, and asks the policy. The caller holds the input's lock.
#ifndef TK_INPUT_PLANNING_H
#define TK_INPUT_PLANNING_H

#include "state.h"

/// Returns the plan for the input as it is now. thread.c applies it.
tk_plan tk_plan_now(tk_input *input);

/// Returns the client's verdict for the input as it is now, for a call that has just changed that.
tk_verdict tk_verdict_now(const tk_client *client);

#endif
