/* What the parts of the blend share: a frame's row, and the sums over the frames.  Only the files
 * in this folder include it.  */
#pragma once

#include "merge/blend/blend.h"

/* Rows are longer than a span.  Otherwise they would all map to the same few cache sets.  */
#define ROW (LAT_SPAN + 16)

#define SIGNIFICANT 3 /* deviations */

/* Local means that differ by less than this share of the light show the same thing.  */
#define LEVEL_TOLERANCE 0.15f

typedef struct
{
  /* Indexed by a pixel's largest code.  Each entry packs the top halves of two floats, so that one
   * load gives both the total variance and its noise part.  */
  gfloat variances[LAT_LEVELS];
  gfloat weights[LAT_LEVELS];

  LatPlane *needed; /* 0 where the frame would add next to nothing; or NULL */
} Weighting;

struct LatBlend
{
  const LatShot *shots;
  gint n_shots, kept;
  gboolean by_variance; /* the weights are the inverse variances */
  gboolean masked;      /* frames that differ from the kept one lose weight */
  gboolean robust;      /* they lose it for differences in fine detail too */
  gboolean trails;
  Weighting *weightings;
  LatPlane *fill[3];
};

/* The local means of a frame's residual and of its square, from the rows above.  */
typedef struct
{
  gfloat residual[ROW], square[ROW];
  gboolean started;
} Memory;

/* One frame's row.  */
typedef struct
{
  LatSpan span;        /* its light */
  gfloat clipped[ROW]; /* 1 where any channel is */

  gfloat weight[ROW], variance[ROW], noise[ROW];
  gfloat share[ROW]; /* what masks and residuals leave of the weight, from 0 to 1 */
  gint first_clipped,
      end_clipped; /* the range, in whole blocks, of the kept frame's clipped pixels */
} Row;

#define EACH_CLIPPED(i, kept)                                                                      \
  for (gint i = (kept)->first_clipped, end = (kept)->end_clipped; (i) < end; (i)++)

/* Sums over the frames so far.  */
typedef struct
{
  gfloat sum[3][ROW], weight[ROW];
  gfloat variance[ROW], noise[ROW]; /* of the sum */
  gfloat bound[3][ROW];
  gfloat cover[ROW];
  gfloat darker_sum[3][ROW], darker_weight[ROW],
      darker_noise[ROW]; /* over the frames darker than the kept one */

  gfloat trail[3][ROW], trail_light[ROW], trail_noise[ROW]; /* the frame that is surely brightest */
} __attribute__ ((aligned (64))) Sums;

LAT_INLINE gfloat
lightness (gfloat red, gfloat green, gfloat blue)
{
  return (red + 2 * green + blue) / 4;
}

/* Fills in BLEND's weightings.  */
void lat_blend_find_weights (LatBlend *blend, LatWeights kind);

/* Reads shot J into ROW, whose span has been placed.  */
void lat_blend_read_row (const LatBlend *blend, gint j, Row *restrict row);

/* Both lower ROW's share where it disagrees with SUMS, the frames so far.  */
void lat_weigh_by_residual (gboolean in_detail, const Sums *restrict sums, Memory *restrict memory,
                            Row *restrict row);
void lat_weigh_by_bound (const Sums *restrict sums, Row *restrict row);

/* For the pixels that the KEPT frame clips.  The first adds a darker ROW to SUMS, and the second
 * corrects SPAN, the mean, once all frames are in.  */
void lat_accumulate_darker (const Row *restrict kept, const Row *restrict row, Sums *restrict sums);
void lat_hand_over (const LatBlend *blend, const Row *restrict kept, const Sums *restrict sums,
                    LatSpan *restrict span);

/* The same pair for light trails.  NOISE is SPAN's noise variance.  */
void lat_note_trails (const Row *restrict row, Sums *restrict sums);
void lat_show_trails (const Sums *restrict sums, LatSpan *restrict span, gfloat *restrict noise);
