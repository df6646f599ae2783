// Restores terminals when the process exits, dies or stops, and sets them up when it continues.
#ifndef TK_TTY_SIGNALS_H
#define TK_TTY_SIGNALS_H

/// Installs our handlers while any lease is open, and removes them after the last. It is cheap, and
/// must be repeated after anything else has changed a handler.
void tk_signals_update(void);

/// The program has no listener for `signal`, so whatever handler the runtime has for it is fatal.
void tk_signals_claim(int signal);

/// The program now listens for `signal`, so it no longer ends the process.
void tk_signals_yield(int signal);

/// Does what Ctrl+Z does to the process group, and returns when it is continued.
void tk_signals_suspend(void);

#endif
