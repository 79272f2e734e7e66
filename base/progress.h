/* A progress bar on standard error. It is drawn only on a terminal. */
#pragma once

/* `share` is from 0 to 1. */
void progress_draw(double share, const char *caption);
void progress_erase(void);
