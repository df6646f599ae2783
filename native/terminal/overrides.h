// Settings that a program has made with overrideTermios. They form a stack together with those of
// the instances: each layer remembers what was there before it, and only the top one is in force.
// Async-signal-safe. Except for the first three functions, callers hold the registry's lock.
#ifndef TK_TERMINAL_OVERRIDES_H
#define TK_TERMINAL_OVERRIDES_H

#include "device_state.h"

/// Remembers the terminal's settings in `override`, for the caller to change them afterwards.
/// Returns 0 or an errno.
int tk_override_begin(tk_device *device, tk_override *override);

/// Puts those settings back, or leaves that to a later layer that is still there.
void tk_override_end(tk_device *device, tk_override *override);

/// Call before the instances' settings go for a loan. The overrides above them go and return too.
void tk_overrides_lend(tk_device *device);

/// Returns whether an override is in force above the instances' settings.
bool tk_overrides_cover(const tk_device *device);

/// Call as the instances' settings go. Returns true if an override is in force above them. That
/// override then restores the user's settings, and the terminal has to be left as it is.
bool tk_overrides_take_over(tk_device *device);

/// Takes the overrides on one side of the instances' settings off the terminal, for a stop or an
/// end.
void tk_overrides_lift(tk_device *device, tk_side side);
void tk_overrides_resume(tk_device *device, tk_side side);

#endif
