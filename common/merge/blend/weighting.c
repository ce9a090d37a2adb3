/* Each frame's weight as a function of its codes, and reading a row's light and weights.  */
#include "merge/blend/rows.h"

#include "image/blur.h"
#include "merge/align/warp.h"
#include "merge/response/weights.h"
#include "merge/views.h"

/* A frame with less than this share of the weight changes nothing that can be seen.  */
#define NEGLIGIBLE_SHARE 0.05f

static void
tabulate (const LatShot *shot, LatWeights kind, gboolean darkest, Weighting *weighting)
{
  const gfloat gain = lat_shot_gain (shot, 1);
  gfloat variances[LAT_LEVELS];

  /* No other frame can replace what the darkest one clips, so that one keeps its weight there.  */
  (darkest ? lat_shot_errors : lat_shot_variances) (shot, variances);
  for (gint level = 0; level < LAT_LEVELS; level++)
    {
      const gfloat code = (gfloat) level / (LAT_LEVELS - 1);
      const LatBits whole = { .real = variances[level] },
                    noise = { .real = gain * gain * shot->noise[level] };

      weighting->variances[level] = (LatBits){ .bits = (gint32) (((guint32) whole.bits & 0xffff0000)
                                                                 | (guint32) noise.bits >> 16) }
                                        .real;
      /* Where the published weights are all 0, the variances decide.  */
      weighting->weights[level]
          = kind == LAT_WEIGHTS_NOISE
                ? 1 / variances[level]
                : lat_weight (kind, shot->response, code) * lat_unclipped (code, shot->white)
                      + 1e-9f / variances[level];
    }
}

/* Finds where each frame has enough weight to matter.  In a long bracket, most frames can be
 * skipped in most places.  */
LAT_VECTORISED static void
find_needed (LatBlend *blend)
{
  g_autoptr (LatPlane) total
      = lat_plane_new_filled (blend->shots->peak->width, blend->shots->peak->height, 0);

  for (gint j = blend->n_shots - 1; j >= 0; j--)
    {
      const LatShot *shot = &blend->shots[j];
      const gfloat *weights = blend->weightings[j].weights, white = LAT_CLIPPED_TO * shot->white;
      g_autoptr (LatPlane) share = shot->ghost_mask
                                       ? lat_plane_product (shot->cover, shot->ghost_mask)
                                       : lat_plane_copy (shot->cover),
                           needed = lat_plane_new_like (total);

      LAT_EACH (i, total)
        {
          const gfloat least = lat_min3 (shot->codes[0]->data[i], shot->codes[1]->data[i],
                                         shot->codes[2]->data[i]),
                       weight = weights[lat_level (shot->peak->data[i])];

          needed->data[i]
              = (gfloat) (shot->peak->data[i] > white ? j < blend->kept || least < white
                                                      : weight > NEGLIGIBLE_SHARE * total->data[i]);
          total->data[i] += share->data[i] * weight;
        }
      if (j != blend->kept)
        blend->weightings[j].needed = lat_dilate (needed, 1);
    }
}

void
lat_blend_find_weights (LatBlend *blend, LatWeights kind)
{
  gboolean transparent = TRUE;

  for (gint j = 0; j < blend->n_shots; j++)
    {
      tabulate (&blend->shots[j], kind, j == 0, &blend->weightings[j]);
      transparent &= blend->shots[j].frame->mask != NULL;
    }
  if (blend->by_variance && !blend->trails && !transparent)
    find_needed (blend);
}

LAT_VECTORISED void
lat_blend_read_row (const LatBlend *blend, gint j, Row *restrict row)
{
  const LatShot *shot = &blend->shots[j];
  const Weighting *weighting = &blend->weightings[j];
  const gfloat *restrict variances = weighting->variances;
  const gint count = row->span.count;
  const gfloat white = shot->white, top = LAT_CODE_TABLE - 1;
  gfloat field[LAT_SPAN];
  gint levels[LAT_SPAN];

  lat_shot_read (shot, &row->span);
  lat_read_ghost_mask (shot, &row->span, row->share);
  for (gint i = 0; i < count; i++)
    {
      const gfloat largest
          = lat_max3 (row->span.rgb[0][i], row->span.rgb[1][i], row->span.rgb[2][i]);

      levels[i] = lat_level (largest);

      row->clipped[i] = row->span.alpha[i] * (1 - lat_unclipped (largest, white));

      field[i] = 1;
    }
  lat_gather (variances, levels, row->noise, count);
  for (gint i = 0; i < count; i++)
    {
      const guint32 both = (guint32) (LatBits){ .real = row->noise[i] }.bits;

      row->variance[i] = (LatBits){ .bits = (gint32) (both & 0xffff0000) }.real;
      row->noise[i] = (LatBits){ .bits = (gint32) (both << 16) }.real;
      row->weight[i] = 1 / row->variance[i];
    }
  for (gint i = 0; !blend->by_variance && i < count; i++)
    row->weight[i] = weighting->weights[levels[i]];
  if (shot->gain_field)
    lat_span_sample (&row->span, shot->gain_field, FALSE, field);
  for (gint c = 0; c < 3; c++)
    {
      const gfloat *restrict table = shot->response->table[shot->response->alike ? 1 : c],
                             gain = lat_shot_gain (shot, c);
      gfloat *restrict light = row->span.rgb[c];

      if (shot->frame->depth == LAT_U8)
        lat_response_read (shot->response, c, light, light, count);
      else
        {
          for (gint i = 0; i < count; i++)
            light[i] *= top;
          lat_lookup_all (table, LAT_CODE_TABLE, light, count);
        }
      for (gint i = 0; i < count; i++)
        light[i] *= gain * field[i];
    }
}
