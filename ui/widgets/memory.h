/* What windows remember from one time to the next: sizes, open folds and the last folder.  */
#pragma once

#include "base/base.h"

/* The shared key file, loaded at first use.  Each window has a group, by its name.  */
GKeyFile *lat_memory (void);

/* Saves the key file.  A failure is ignored, since none of the user's work is in it.  */
void lat_memory_save (void);
