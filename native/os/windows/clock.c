#include "backend.h"

tk_time tk_now(void) {
  LARGE_INTEGER ticks, rate;
  QueryPerformanceCounter(&ticks);
  QueryPerformanceFrequency(&rate);
  return ticks.QuadPart / rate.QuadPart * 1000000 +
         ticks.QuadPart % rate.QuadPart * 1000000 / rate.QuadPart;
}

void tk_sleep(int ms) {
  Sleep((DWORD)ms);
}
