/* A procedure's dealings with its caller: progress, messages and the display.  */
#pragma once

#include "base/files.h"
#include "host.h"

/* Moves GIMP's progress bar from FROM to TO.  It passes reports on to OUTER, if any, which can stop
 * the work.  */
typedef struct
{
  LatProgress progress;
  gdouble from, to;
  const LatProgress *outer;
} LatStage;

/* Fills STAGE, and returns a progress whose 0 to 1 is FROM to TO of OUTER.  With no OUTER that is
 * GIMP's own bar.  */
const LatProgress *lat_stage (LatStage *stage, gdouble from, gdouble to, const LatProgress *outer);

/* Shows NOTES, if there are any, through gimp_message().  */
void lat_show_notes (const gchar *notes);

/* Whether a call in MODE has a user who looks at the result.  */
gboolean lat_is_watched (GimpRunMode mode);

/* Fails unless a dialog can be shown.  */
gboolean lat_check_display (GError **error);
