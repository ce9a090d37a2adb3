/* Ways to recover a response.  Each fills CURVE, of LAT_KNOTS, or returns FALSE if it cannot.  */
#pragma once

#include "merge/response/response.h"

/* The codes of the same places in every frame, darkest first, the channels pooled.  */
typedef struct
{
  gint n_frames, n_samples;
  gfloat *codes;  /* N_FRAMES a sample; negative where that frame is of no use */
  gdouble *steps; /* the stops from frame J - 1 to frame J */
} LatSamples;

/* Two codes that show one light, in frame STEP - 1 and frame STEP.  */
typedef struct
{
  gint step;
  gfloat dark, bright, weight;
} LatMatch;

/* Ours.  MATCHES is an array of LatMatch.  */
gboolean lat_recover_robustly (const GArray *matches, const gdouble *steps, gdouble lambda,
                               gdouble *curve);

gboolean lat_recover_debevec (const LatSamples *samples, gint n_wanted, gdouble lambda,
                              gdouble *curve);

/* DEGREE may be LAT_AUTO.  With REFINE, the samples' steps are fitted too.  */
gboolean lat_recover_mitsunaga (const LatSamples *samples, gint degree, gboolean refine,
                                gdouble *curve);
gboolean lat_recover_robertson (const LatSamples *samples, gint n_rounds, gdouble *curve);
