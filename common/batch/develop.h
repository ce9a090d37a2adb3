/* One bracket's way through the tools to a file.  */
#pragma once

#include "batch/options.h"
#include "bracket/load.h"
#include "merge/merge.h"

/* What the first bracket of a series measured, for the others to use.  Starts all 0.  */
typedef struct
{
  gboolean filled;
  LatSeries merge;
  LatFilter *leaders[LAT_N_STEPS];
  gfloat shine_exposure;
} LatHeld;

void lat_held_free (LatHeld *held);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatHeld, lat_held_free)

typedef struct
{
  const LatBatchOptions *options;
  LatHostLoader host;
  LatHeld *held; /* or NULL */
  const LatProgress *progress;
  GString *notes;
  const gchar *mark; /* for the picture to carry; or NULL */
} LatDeveloper;

gboolean lat_is_lone_hdr (const GPtrArray *files);

/* FILES is an array of LatFile.  FRAMES, which it takes over, is them loaded already, or NULL.
 * With no OUTPUT, the bracket is only measured.  */
gboolean lat_develop (const LatDeveloper *developer, const GPtrArray *files, GPtrArray *frames,
                      const gchar *output, GError **error);

/* The rest of that way, for a MERGE that has been made already.  */
gboolean lat_develop_merge (const LatDeveloper *developer, const LatMerge *merge,
                            const gchar *output, GError **error);
