/* Merge Exposures to HDR.  lat_merge_new() analyses a bracket; any span of the result can then be
 * read from its source.  */
#pragma once

#include "formats/formats.h"

#include "merge/assemble.h"
#include "merge/exposure/exposure.h"
#include "merge/views.h"

/* What the first bracket of a series hands to the others, so that the same light gives the same
 * values in all.  */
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

  /* Exactly one of these holds the result.  For a panorama it extends past both edges.  */
  LatTiled *assembled;
  LatPicture *fused;
  LatAssembly assembly;

  GString *notes, *align_notes;
} LatMerge;

LAT_INLINE const LatMergeSettings *
lat_merge_options (const LatMerge *merge)
{
  return merge->settings->values;
}

/* Returns a new merge of FRAMES, an array of LatFrame, or NULL.  It copies SETTINGS, and holds
 * references to the frames.  The alignment of EARLIER, which may be NULL, is reused if nothing that
 * affects it has changed.  */
LatMerge *lat_merge_new (GPtrArray *frames, const LatSettings *settings, const LatMerge *earlier,
                         const LatProgress *progress, GError **error);

/* The same for a bracket of SERIES.  If SERIES is all zeros, this bracket fills it in.  */
LatMerge *lat_merge_new_in_series (GPtrArray *frames, const LatSettings *settings,
                                   LatSeries *series, const LatProgress *progress, GError **error);
LatMerge *lat_merge_ref (LatMerge *merge);
void lat_merge_unref (LatMerge *merge);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatMerge, lat_merge_unref)

/* The shot whose metadata the result carries: the reference, unless that has lost its own.  */
const LatShot *lat_merge_tagged_shot (const LatMerge *merge);

/* Where the result's metadata comes from.  The caller frees its SIDECARS_OF with g_free().  */
LatProvenance lat_merge_provenance (const LatMerge *merge);
/* Converts X, Y from the result's pixels to shares of the reference frame, which is how strokes are
 * stored.  */
void lat_merge_locate (const LatMerge *merge, gdouble *x, gdouble *y);
LatFacts lat_merge_facts (const LatMerge *merge);

/* Writes the files that its settings ask for.  */
gboolean lat_merge_save_files (const LatMerge *merge, GError **error);

/* Returns the result as a new picture, or NULL if there is too little memory.  */
LatPicture *lat_merge_render (const LatMerge *merge, GError **error);

/* The same with a lower peak of memory.  It destroys the frames' pixels, so nothing else may use
 * them afterwards.  */
LatPicture *lat_merge_render_destructively (LatMerge *merge, GError **error);

/* Returns a new string that tells the user what the merge found.  */
gchar *lat_merge_report (const LatMerge *merge);
