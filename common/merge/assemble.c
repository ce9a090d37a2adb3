/* Rendering the result: every frame is warped, weighed and summed in one pass over a span.  */
#include "merge/stages.h"

typedef struct
{
  gfloat sum[3][LAT_SPAN], weight[LAT_SPAN];
  gfloat usable[LAT_SPAN]; /* how many frames are trusted and not clipped */

  /* For where none is: the reference frame, replaced by darker ones as far as it is clipped.  */
  gfloat fallback[3][LAT_SPAN];
  gfloat filled[LAT_SPAN];  /* how much of the fallback some frame has given */
  gfloat clipped[LAT_SPAN]; /* how much of it is missing or only a lower bound */
  gfloat cover[LAT_SPAN];
} Sums;

/* Places PART in the reference frame, which the planes of the analysis overhang a little.  */
static void
place (const LatMerge *merge, const LatSpan *span, LatSpan *part)
{
  part->x = span->x + merge->left;
  part->y = span->y + merge->top;
  part->count = span->count;
  part->width = merge->shots[0].peak->width * merge->reduction;
  part->height = merge->shots[0].peak->height * merge->reduction;
}

LAT_VECTORISED static void
read_trust (const LatShot *shot, const LatSpan *part, gfloat *trust)
{
  gfloat level = 1;

  if (shot->trust && !lat_span_is_level (part, shot->trust, &level))
    lat_span_sample (part, shot->trust, FALSE, trust);
  else
    for (gint i = 0; i < part->count; i++)
      trust[i] = level;
}

/* Turns PART's codes into light, and gives each pixel's weight and how far it is from clipping.  */
LAT_VECTORISED static void
develop (const LatMerge *merge, const LatShot *shot, LatSpan *restrict part,
         gfloat *restrict weight, gfloat *restrict unclipped)
{
  const gfloat gain = lat_shot_gain (shot), white = shot->white, top = LAT_CODE_TABLE - 1;
  const gfloat *restrict weights = shot->weight;
  const gint count = part->count;

  for (gint i = 0; i < count; i++)
    {
      const gfloat peak = lat_max3 (part->rgb[0][i], part->rgb[1][i], part->rgb[2][i]);

      weight[i] = weights[(gint) (peak * top + 0.5f)];
      unclipped[i] = lat_unclipped (peak, white);
    }
  for (gint c = 0; c < 3; c++)
    {
      const gfloat *restrict table = merge->response.table[c];

      if (shot->frame->depth == LAT_U8)
        for (gint i = 0; i < count; i++)
          part->rgb[c][i] = gain * table[(gint) (part->rgb[c][i] * top + 0.5f)];
      else
        {
          for (gint i = 0; i < count; i++)
            part->rgb[c][i] *= top;
          lat_lookup_all (table, LAT_CODE_TABLE, part->rgb[c], count);
          for (gint i = 0; i < count; i++)
            part->rgb[c][i] *= gain;
        }
    }
}

LAT_VECTORISED static void
add_shot (const LatMerge *merge, gint j, LatSpan *restrict part, Sums *restrict sums)
{
  const LatShot *shot = &merge->shots[j];
  const gfloat darker = (gfloat) (j <= merge->moment),
               wary = (gfloat) (j > merge->moment && shot->trust),
               exposure = 1 / lat_shot_gain (shot);
  gfloat weight[LAT_SPAN], unclipped[LAT_SPAN], trust[LAT_SPAN];

  lat_shot_read (merge, shot, part);
  read_trust (shot, part, trust);
  develop (merge, shot, part, weight, unclipped);
  for (gint i = 0; i < part->count; i++)
    {
      /* If the frames so far say that this one must be clipped here, what it shows is something
       * else: a speck of a ghost, too small for its mask.  */
      const gfloat expected = lat_max3 (sums->sum[0][i], sums->sum[1][i], sums->sum[2][i])
                              / (sums->weight[i] + LAT_TINY);
      const gfloat possible = 1 - wary * lat_smoothstep (1.1f, 1.5f, expected * exposure);
      const gfloat cover = part->alpha[i], share = cover * trust[i] * weight[i] * possible,
                   filled = sums->filled[i];
      /* Even a distrusted frame is better than a clipped one, where it shows at least as much
       * light. Otherwise the margins of ghost masks would cut grey patches into bright windows.  */
      const gfloat bound
          = lat_max3 (sums->fallback[0][i], sums->fallback[1][i], sums->fallback[2][i]);
      const gfloat credible = lat_smoothstep (
          0.7f, 0.9f,
          lat_max3 (part->rgb[0][i], part->rgb[1][i], part->rgb[2][i]) / (bound + LAT_TINY));
      const gfloat taken
          = cover
            * (darker != 0 ? sums->clipped[i] * lat_max3 (trust[i], credible * filled, 1e-4f)
                           : (1 - filled) * lat_max (trust[i], 1e-4f));

      for (gint c = 0; c < 3; c++)
        {
          sums->sum[c][i] += share * part->rgb[c][i];
          sums->fallback[c][i] += taken * (part->rgb[c][i] - sums->fallback[c][i]);
        }
      sums->weight[i] += share;
      sums->usable[i] += cover * trust[i] * unclipped[i];
      sums->filled[i] += taken * (1 - filled);
      sums->clipped[i] += taken * (1 - unclipped[i] - sums->clipped[i]);
      sums->cover[i] = lat_max (sums->cover[i], cover);
    }
}

static void
convert_colour (const LatMerge *merge, LatSpan *span)
{
  gfloat weights[3];

  if (!merge->has_matrix)
    return;
  lat_space_luminance (merge->source.space, weights);
  lat_span_transform (span, merge->matrix);
  lat_span_fit_gamut (span, weights, 0, G_MAXFLOAT);
}

LAT_VECTORISED void
lat_read_merged (const LatSource *source, LatSpan *restrict span)
{
  const LatMerge *merge = (const LatMerge *) source;
  const gfloat gain = merge->gain;
  LatSpan part;
  Sums sums;

  if (merge->fused)
    {
      merge->fused->source.read (&merge->fused->source, span);
      return;
    }
  memset (&sums, 0, sizeof sums);
  for (gint i = 0; i < LAT_SPAN; i++)
    sums.clipped[i] = 1;
  place (merge, span, &part);
  for (gint j = merge->moment; j >= 0; j--)
    add_shot (merge, j, &part, &sums);
  for (gint j = merge->moment + 1; j < merge->n_shots; j++)
    add_shot (merge, j, &part, &sums);

  for (gint i = 0; i < span->count; i++)
    {
      const gfloat sure = sums.weight[i] > LAT_TINY ? lat_min (10 * sums.usable[i], 1) : 0;
      const gfloat of_sum = sure / lat_max (sums.weight[i], LAT_TINY),
                   of_fallback = (1 - sure) / lat_max (sums.filled[i], 1e-9f);

      for (gint c = 0; c < 3; c++)
        span->rgb[c][i] = gain * (of_sum * sums.sum[c][i] + of_fallback * sums.fallback[c][i]);
      span->alpha[i] = sums.cover[i];
    }
  convert_colour (merge, span);
}

LAT_VECTORISED static void
read_shot_view (const LatSource *source, LatSpan *span)
{
  const LatShotView *view = (const LatShotView *) source;
  gfloat trust[LAT_SPAN];
  LatSpan part;

  place (view->merge, span, &part);
  lat_shot_read (view->merge, view->shot, &part);
  read_trust (view->shot, &part, trust);
  for (gint i = 0; i < span->count; i++)
    {
      for (gint c = 0; c < 3; c++)
        span->rgb[c][i] = lat_decode (part.rgb[c][i]) * view->shot->frame->unit;
      span->alpha[i] = part.alpha[i] * trust[i];
    }
  convert_colour (view->merge, span);
}

LatShotView
lat_shot_view (const LatMerge *merge, const LatShot *shot)
{
  return (LatShotView){ { merge->source.width, merge->source.height, TRUE, merge->source.space,
                          read_shot_view },
                        merge,
                        shot };
}

LatPlane *
lat_merge_ghost_map (const LatMerge *merge)
{
  const gint step = merge->reduction;
  LatPlane *map = lat_plane_new_filled (MAX (merge->source.width / step, 1),
                                        MAX (merge->source.height / step, 1), 0);

  for (gint j = 0; j < merge->n_shots; j++)
    for (gint y = 0; merge->shots[j].trust && y < map->height; y++)
      for (gint x = 0; x < map->width; x++)
        {
          gfloat *doubt = lat_plane_row (map, y) + x;

          *doubt
              = lat_max (*doubt, 1
                                     - lat_plane_at (merge->shots[j].trust, x + merge->left / step,
                                                     y + merge->top / step));
        }
  return map;
}
