/* The data to which a response is fitted: codes that show the same light in different frames.  */
#pragma once

#include "merge/shot.h"

#define LAT_GREYISH 3

/* The codes of the same flat places in every frame, darkest first.  */
typedef struct
{
  gint n_frames, n_samples;
  gfloat *codes;  /* N_FRAMES a sample; negative where that frame is of no use */
  guint8 *kinds;  /* of each sample: its channel, plus LAT_GREYISH if the place is nearly grey */
  gdouble *steps; /* the stops from frame J - 1 to frame J; the caller's */
} LatSamples;

/* One point of the comparametric curve of two neighbouring frames (Mann, 2000).  */
typedef struct
{
  gint pair; /* of frames PAIR - 1 and PAIR */
  gint channel;
  gboolean greyish; /* its samples are nearly grey */
  gfloat dark, bright;
  gfloat scatter; /* the deviation of the samples about that point, in codes */
  gfloat support; /* 1 if there were plenty of samples */
} LatMatch;

/* Samples the shots' reduced planes, ignoring codes up to DARKEST.  The result borrows STEPS; free
 * it with lat_samples_clear().  */
LatSamples lat_take_samples (const LatShot *shots, gint n_shots, gfloat darkest, gdouble *steps);
/* Drops the samples of all other channels.  */
void lat_samples_keep_channel (LatSamples *samples, gint channel);
void lat_samples_clear (LatSamples *samples);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (LatSamples, lat_samples_clear)

/* Each returns a new array of LatMatch.  Equal ranks show equal light, so the first needs no
 * alignment (Grossberg and Nayar, 2003).  */
GArray *lat_match_ranks (const LatShot *shots, gint n_shots);
GArray *lat_match_samples (const LatSamples *samples);

/* Adds matches from ranks to MATCHES, at the tones for which no flat patch was found.  */
void lat_complete_matches (GArray *matches, const LatShot *shots, gint n_shots);
