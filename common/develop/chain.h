/* The chain of tools, from a bracket's frames to the finished picture: merge, flare, tone and
 * highlights.  The batch, the procedures and the preview all run this one.  */
#pragma once

#include "develop/options.h"
#include "gain-map/gains.h"
#include "merge/merge.h"

/* What the brackets of a series share.  It starts all 0, and the first bracket to use it fills it.
 */
typedef struct
{
  LatSeries merge;
  LatFilter *leaders[LAT_N_TOOLS]; /* whose measurements each stage takes over */
  LatMidTones mid_tones;
} LatSeriesLook;

void lat_series_look_free (LatSeriesLook *look);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatSeriesLook, lat_series_look_free)

/* One bracket, developed.  Reference-counted, and not changed once made.  */
typedef struct
{
  LatBatchOptions *options;
  GPtrArray *frames; /* NULL once a final run has freed them */
  LatMerge *merge;   /* the same; and NULL for a file that was merged already */
  gboolean fused;    /* the merge made a finished picture */
  LatProvenance provenance;
  LatPicture *merged;              /* a final run overwrites it with SCENE */
  LatPicture *scene;               /* MERGED without its flare */
  LatFilter *filters[LAT_N_TOOLS]; /* NULL for a stage that is not taken */
  LatFilter *finish;               /* from SCENE to the finished picture; or NULL */
  GString *notes;
} LatDevelopment;

typedef struct
{
  const LatDevelopment
      *earlier;          /* lends the stages whose input and settings are the same; or NULL */
  LatSeriesLook *series; /* or NULL */
  gboolean final; /* nothing else will use the frames, so their memory is given back as early as can
                     be */
  gboolean writes_files;       /* those that the tools' settings name */
  const LatProgress *progress; /* or NULL */
} LatRun;

/* Takes FRAMES over, an array of LatFrame.  */
LatDevelopment *lat_develop (GPtrArray *frames, LatBatchOptions *options, const LatRun *run,
                             GError **error);
/* The stages for display alone, on a SCENE that is merged already.  It keeps a reference to that.
 */
LatDevelopment *lat_develop_scene (LatPicture *scene, LatBatchOptions *options, const LatRun *run,
                                   GError **error);

LatDevelopment *lat_development_ref (LatDevelopment *development);
void lat_development_unref (LatDevelopment *development);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatDevelopment, lat_development_unref)
