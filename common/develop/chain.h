/* The chain of tools, from a bracket's frames to the finished picture: merge, flare, tone and
 * highlights.  The batch, the procedures and the preview all run this one.  */
#pragma once

#include "develop/options.h"
#include "gain-map/gains.h"
#include "merge/merge.h"

/* The measurements that the brackets of a series share.  Start with all zeros; the first bracket
 * that is developed fills them in.  */
typedef struct
{
  LatSeries merge;
  LatFilter *leaders[LAT_N_TOOLS]; /* the filters whose measurements later brackets reuse */
  LatMidTones mid_tones;
} LatSeriesLook;

void lat_series_look_free (LatSeriesLook *look);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatSeriesLook, lat_series_look_free)

/* One bracket, developed.  Reference-counted, and not changed once made.  */
typedef struct
{
  LatBatchOptions *options;
  GPtrArray *frames; /* NULL once a final run has freed them */
  LatMerge *merge;   /* likewise; also NULL for a file that was merged already */
  gboolean fused;    /* the merge made a finished picture */
  LatProvenance provenance;
  LatPicture *merged;              /* a final run overwrites it with SCENE */
  LatPicture *scene;               /* MERGED without its flare */
  LatFilter *filters[LAT_N_TOOLS]; /* NULL for a stage that is not taken */
  LatFilter *finish;               /* from SCENE to the finished picture; or NULL */
  GString *notes;
} LatDevelopment;

/* How one call of lat_develop() is to run.  */
typedef struct
{
  const LatDevelopment *earlier; /* stages with unchanged input and settings are reused; or NULL */
  LatSeriesLook *series;         /* or NULL */
  gboolean final;                /* the frames are not needed again, so free them early */
  gboolean writes_files;         /* write the files that keys such as save-response name */
  const LatProgress *progress;   /* or NULL */
} LatRun;

/* Runs the whole chain on FRAMES, an array of LatFrame, whose reference it takes over.  Returns a
 * new development, or NULL.  */
LatDevelopment *lat_develop (GPtrArray *frames, LatBatchOptions *options, const LatRun *run,
                             GError **error);
/* Runs only Tone Map and Highlight Desaturation, on a SCENE that is merged already.  The
 * development keeps its own reference to SCENE.  */
LatDevelopment *lat_develop_scene (LatPicture *scene, LatBatchOptions *options, const LatRun *run,
                                   GError **error);

LatDevelopment *lat_development_ref (LatDevelopment *development);
void lat_development_unref (LatDevelopment *development);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatDevelopment, lat_development_unref)
