/* Merge Exposures to HDR: the analysis of a bracket, from which any span can be rendered.  */
#pragma once

#include "base/limits.h"
#include "formats/frame.h"
#include "image/tiled.h"
#include "merge/response/response.h"
#include "merge/settings.h"

#define LAT_RANKS 140
#define LAT_WORTHS (4 * 255 + 1)

typedef enum
{
  LAT_STOPS_FROM_TAGS,
  LAT_STOPS_FROM_PIXELS,
  LAT_STOPS_GIVEN
} LatStopsOrigin;

/* One frame's part in a merge.  */
typedef struct
{
  LatFrame *frame;
  gint position; /* in the order given, from 0 */

  gfloat ranked[3][LAT_RANKS]; /* the codes at fixed ranks, the same in every frame */
  gdouble brightness;          /* the mean of those */
  gdouble merit;               /* as a reference frame */
  gdouble well_exposed;        /* the share of its pixels that are */
  gfloat white;                /* the code at which it clips */

  gdouble stops; /* of exposure, from the reference frame's */
  LatStopsOrigin origin;
  gboolean step_is_known; /* the stops from the next darker frame were tagged or given */

  gfloat sharpness;   /* its fine detail, as a share of the sharpest shot's */
  LatPlane *gains[3]; /* that even it out with the kept shot, coarse; or NULL */

  gboolean moved;
  gdouble warp[9];   /* from the reference frame's pixels to this one's */
  LatPlane *flow[2]; /* in pixels of the analysis, added before the warp; or NULL */

  /* Aligned, at the size of the analysis.  */
  LatPlane *codes[3];
  LatPlane *peak;    /* the largest code nearby */
  LatPlane *cover;   /* 0 outside the frame and under its mask */
  LatPlane *trust;   /* 0 on ghosts; NULL for all 1 */
  LatPlane *painted; /* 1 where the user wants it alone; NULL for all 0 */
  LatPlane *needed;  /* 0 where it would add next to nothing; NULL for all 1 */

  /* By the largest channel's code: the top halves of two floats, so that one reading gives both its
   * weight and the variance of the reference frame's light.  */
  guint32 worth[LAT_WORTHS];
} LatShot;

#define LAT_NOISE_SCALES 3

/* In light of which 1 clips, at the bracket's lowest ISO.  */
typedef struct
{
  gfloat shot, read; /* the variance is SHOT times the light, plus READ */
  gfloat rounding;   /* in codes, of which 1 is white */
  /* Of lightness and of colour at 1, 2 and 4 pixels, beside white noise of that variance.  */
  gfloat spectrum[2][LAT_NOISE_SCALES];
} LatNoise;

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
  gint moment;     /* the shot whose moving subjects are kept; as a rule the reference */
  LatShot *shots;  /* darkest first */
  gint reduction;  /* of the analysis */
  gint left, top;  /* of the result, in the reference frame */
  gint overlap;    /* columns by which a 360 panorama's frames go on past each edge; or 0 */
  gfloat black[3]; /* the codes that no light gives */
  LatResponse response;
  LatNoise noise;
  LatPlane *fill[3];       /* a guess at the light where the kept shot is clipped; or NULL */
  gdouble reference_stops; /* log2 of its time at f/8 and ISO 100, its EV step, or NaN */
  gboolean calibrated;     /* REFERENCE_STOPS is a time */
  gfloat gain;             /* from the reference frame's light to the result */
  gdouble candelas;        /* the cd/m2 that 1 stands for in the result, or 0 */
  gboolean has_matrix;
  gfloat matrix[9]; /* from the frames' channels to the result's */
  /* One of these two is the result, running on past a panorama's edges.  */
  LatTiled *assembled;
  LatPicture *fused;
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

LatFacts lat_merge_facts (const LatMerge *merge);

/* Writes the files that its settings ask for.  */
gboolean lat_merge_save_files (const LatMerge *merge, GError **error);

/* The result in memory.  */
LatPicture *lat_merge_render (const LatMerge *merge, GError **error);

/* One frame, aligned and cropped as the result is, with its ghost mask as alpha.  */
typedef struct
{
  LatSource source;
  const LatMerge *merge;
  const LatShot *shot;
  gint left; /* in the reference frame */
} LatShotView;

LatShotView lat_shot_view (const LatMerge *merge, const LatShot *shot);

/* How much of the other frames was set aside as ghosts, over the result.  */
LatPlane *lat_merge_ghost_map (const LatMerge *merge);

/* What the merge found, for people to read.  */
gchar *lat_merge_report (const LatMerge *merge);
const gchar *lat_stops_origin_label (LatStopsOrigin origin);
