#include "search.h"

#ifdef _WIN32

void tk_terminfo_load(tk_terminfo *entry, const char *term, const tk_search_path *path) {
  (void)term;
  (void)path;
  *entry = (tk_terminfo){0};
}

#else

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// Well above the 32 KiB that tic writes at most.
enum { MAX_FILE_SIZE = 128 * 1024, MAX_PATH_LENGTH = 4096 };

static const char system_folders[] =
    "/etc/terminfo:/lib/terminfo:/usr/share/terminfo:/usr/lib/terminfo:/usr/local/share/terminfo:"
    "/usr/share/lib/terminfo:/opt/homebrew/opt/ncurses/share/terminfo";

static bool load_file(tk_terminfo *entry, const char *path) {
  // O_NONBLOCK, so that a FIFO in an entry's place cannot hang us.
  int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
  if (fd < 0) return false;
  struct stat info;
  bool plausible = fstat(fd, &info) == 0 && S_ISREG(info.st_mode) && info.st_size > 0 &&
                   info.st_size <= MAX_FILE_SIZE;
  uint8_t *bytes = plausible ? malloc((size_t)info.st_size) : NULL;
  ssize_t length = bytes ? read(fd, bytes, (size_t)info.st_size) : -1;
  close(fd);
  bool loaded = length > 0 && tk_terminfo_parse(entry, bytes, (size_t)length);
  free(bytes);
  return loaded;
}

/// Entries lie under their first letter, or on macOS under its hex code.
static bool load_from(tk_terminfo *entry, const char *term, const char *folder, size_t length,
                      const char *below) {
  char groups[2][3] = {{term[0]}};
  snprintf(groups[1], sizeof groups[1], "%02x", (unsigned char)term[0]);
  for (int i = 0; i < 2 && length > 0 && length < MAX_PATH_LENGTH; i++) {
    char path[MAX_PATH_LENGTH];
    int needed =
        snprintf(path, sizeof path, "%.*s%s/%s/%s", (int)length, folder, below, groups[i], term);
    if (needed < (int)sizeof path && load_file(entry, path)) return true;
  }
  return false;
}

/// An empty element of the list stands for the system folders.
static bool load_from_list(tk_terminfo *entry, const char *term, const char *list) {
  for (;; list++) {
    size_t length = strcspn(list, ":");
    if (length ? load_from(entry, term, list, length, "")
               : load_from_list(entry, term, system_folders))
      return true;
    if (!*(list += length)) return false;
  }
}

static bool load_from_environment(tk_terminfo *entry, const char *term,
                                  const tk_search_path *path) {
  // A set-id program must not open files of its caller's choice.
  if (getuid() != geteuid() || getgid() != getegid()) return false;
  return (path->terminfo && load_from(entry, term, path->terminfo, strlen(path->terminfo), "")) ||
         (path->home && load_from(entry, term, path->home, strlen(path->home), "/.terminfo")) ||
         (path->terminfo_dirs && load_from_list(entry, term, path->terminfo_dirs));
}

void tk_terminfo_load(tk_terminfo *entry, const char *term, const tk_search_path *path) {
  *entry = (tk_terminfo){0};
  // TERM can come from a remote user, so it is a name and never a path.
  if (!term || !term[0] || term[0] == '.' || strchr(term, '/')) return;
  if (!load_from_environment(entry, term, path)) load_from_list(entry, term, system_folders);
}

#endif
