/* Merge Exposures to HDR: the analysis of a bracket, from which any span can be rendered.  */
#pragma once

#include "formats/formats.h"

#include "merge/assemble.h"
#include "merge/exposure/exposure.h"
#include "merge/views.h"

/* What one bracket hands to the others of a series, so that equal light gives equal numbers.  */
typedef struct
{
  LatResponse response;
  gint n_shots, reference;
  gdouble stops[LAT_MAX_FRAMES], reference_stops;
  gfloat gain;
  gdouble candelas;
} LatSeries;

/* Reference-counted; not changed once made.  */
typedef struct
{
  LatSource source; /* the result */
  LatSettings *settings;
  GPtrArray *frames; /* as given */
  gint n_shots, reference;
  gint kept;      /* the shot whose moving subjects are kept; as a rule the reference */
  LatShot *shots; /* darkest first */
  LatResponse response;
  LatExposure exposure;
  LatCanvas canvas;
  LatLens fringes;
  LatFraming framing;
  gdouble area[4];  /* the shares of the straightened picture that are kept, as in the option */
  gfloat gain;      /* from the reference frame's light to the result */
  gdouble candelas; /* the cd/m2 that 1 stands for in the result, or 0 */

  /* One of these two is the result, running on past a panorama's edges.  */
  LatTiled *assembled;
  LatPicture *fused;
  LatAssembly assembly;

  GString *notes, *align_notes;
} LatMerge;

/* FRAMES is an array of LatFrame.  EARLIER, which may be NULL, lends its alignment if it had the
 * same frames and the same settings for that.  */
LatMerge *lat_merge_new (GPtrArray *frames, const LatSettings *settings, const LatMerge *earlier,
                         const LatProgress *progress, GError **error);

/* The same, as one of SERIES.  If that is empty, all 0, this bracket fills it.  */
LatMerge *lat_merge_new_in_series (GPtrArray *frames, const LatSettings *settings,
                                   LatSeries *series, const LatProgress *progress, GError **error);
LatMerge *lat_merge_ref (LatMerge *merge);
void lat_merge_unref (LatMerge *merge);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatMerge, lat_merge_unref)

/* The shot whose metadata the result carries: the reference, unless that has lost its own.  */
const LatShot *lat_merge_tagged_shot (const LatMerge *merge);

/* Where the result's metadata comes from.  The caller frees its SIDECARS_OF with g_free().  */
LatProvenance lat_merge_provenance (const LatMerge *merge);
/* Takes a place in the result's pixels to shares of the reference frame, as strokes are given.  */
void lat_merge_locate (const LatMerge *merge, gdouble *x, gdouble *y);
LatFacts lat_merge_facts (const LatMerge *merge);

/* Writes the files that its settings ask for.  */
gboolean lat_merge_save_files (const LatMerge *merge, GError **error);

/* The result in memory.  */
LatPicture *lat_merge_render (const LatMerge *merge, GError **error);

/* The same in less memory.  It destroys the pixels of the frames, which nothing else may be using.
 */
LatPicture *lat_merge_use_up (LatMerge *merge, GError **error);

/* What the merge found, for people to read.  */
gchar *lat_merge_report (const LatMerge *merge);
