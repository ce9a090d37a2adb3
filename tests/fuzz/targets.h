/* One entry for each parser that Latitude has of its own.  Each aborts on a broken promise.  */
#pragma once

#include "base/base.h"

typedef struct
{
  const char *name;
  void (*parse) (const guint8 *bytes, gsize size);
  GBytes *(*sample) (void);
} FuzzTarget;

/* It ends with a NULL name.  */
extern const FuzzTarget fuzz_targets[];
