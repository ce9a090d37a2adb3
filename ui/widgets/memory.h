/* What windows remember from one time to the next: sizes, open folds and the last folder.  */
#pragma once

#include "base/base.h"

/* The file's one key file, loaded at first use.  Each window has a group, by its name.  */
GKeyFile *lat_memory (void);

/* Nothing of the user's is lost if this fails, so it fails in silence.  */
void lat_memory_save (void);
