#include "merge/blend/fill.h"

#include "image/blur.h"
#include "image/resize.h"

/* The weight of the kept frame's own nearly clipped pixels.  They hint at the colour, but hardly at
 * the level.  */
#define RIM_WEIGHT 0.01f

typedef struct
{
  LatPlane **light, *known;
} Filling;

/* Indices of sums over the shots, after the three channels.  */
enum
{
  WEIGHT = 3,
  LIT,   /* the weight of what is not black */
  SHARE, /* how many frames are neither masked nor clipped */
  N_SUMS
};
LAT_VECTORISED static void
add_shot (const LatShot *shot, gboolean darkest, LatPlane *sums[N_SUMS])
{
  g_autoptr (LatPlane) weight = shot->ghost_mask ? lat_plane_product (shot->cover, shot->ghost_mask)
                                                 : lat_plane_copy (shot->cover);
  gfloat variances[LAT_LEVELS];

  LAT_EACH (i, weight)
    sums[SHARE]->data[i]
        += lat_square (weight->data[i])
           * (darkest ? 1 : lat_unclipped (lat_shot_largest (shot, i), shot->white));
  (darkest ? lat_shot_errors : lat_shot_variances) (shot, variances);
  LAT_EACH (i, weight)
    weight->data[i] *= weight->data[i] / variances[lat_level (lat_shot_largest (shot, i))];
  lat_plane_add (sums[WEIGHT], 1, weight);
  LAT_EACH (i, weight)
    sums[LIT]->data[i] += weight->data[i] * lat_above_black (shot, lat_shot_largest (shot, i));
  for (gint c = 0; c < 3; c++)
    {
      g_autoptr (LatPlane) light = lat_shot_light (shot, c);

      LAT_EACH (i, weight)
        sums[c]->data[i] += weight->data[i] * light->data[i];
    }
}

static void
spread_channel (gpointer data, gint c)
{
  const Filling *job = data;
  LatPlane *light = job->light[c];

  LAT_EACH (i, light)
    light->data[i] = lat_log2 (light->data[i] / (job->known->data[i] + LAT_TINY) + 1e-6f);
  lat_fill_holes (light, job->known);
  LAT_EACH (i, light)
    light->data[i] = lat_exp2 (light->data[i]);
}

/* PLANE times WEIGHT at half the size, which also takes the edge off a dark frame's noise.  */
static LatPlane *
halved (const LatPlane *plane, const LatPlane *weight)
{
  g_autoptr (LatPlane) half
      = lat_resize_weighted (plane, weight, (plane->width + 1) / 2, (plane->height + 1) / 2);

  return lat_box_blur (half, 1);
}

void
lat_find_fill (const LatShot *shots, gint kept, LatPlane *fill[3])
{
  const LatShot *own = &shots[kept];
  const gfloat ceiling = lat_shot_light_at (own, LAT_CLIPPED * own->white);
  LatPlane *sums[N_SUMS];

  fill[0] = fill[1] = fill[2] = NULL;
  if (kept == 0)
    return;
  for (gint c = 0; c < N_SUMS; c++)
    sums[c] = lat_plane_new_filled (own->peak->width, own->peak->height, 0);
  for (gint j = 0; j <= kept; j++)
    add_shot (&shots[j], j == 0, sums);

  /* Turn the sums into means.  A pixel is a source for the fill if the kept frame clips it, and the
   * darker frames show at least that much light.  If those are black, they give only a rough level,
   * and the colour is the kept frame's.  */
  g_autoptr (LatPlane) known = lat_plane_new_like (own->peak), red = lat_shot_light (own, 0),
                       green = lat_shot_light (own, 1), blue = lat_shot_light (own, 2);
  LAT_EACH (i, known)
    {
      const gfloat weight = sums[WEIGHT]->data[i], each = 1 / (weight + LAT_TINY),
                   lit = lat_square (sums[LIT]->data[i] * each),
                   colour[] = { red->data[i], green->data[i], blue->data[i] };
      const gfloat light = each * lat_max3 (sums[0]->data[i], sums[1]->data[i], sums[2]->data[i]),
                   most = lat_max3 (colour[0], colour[1], colour[2]) + LAT_TINY,
                   scale = lat_max (light / most, 1);

      for (gint c = 0; c < 3; c++)
        sums[c]->data[i] = lat_mix (scale * colour[c], each * sums[c]->data[i], lit);
      known->data[i]
          = lat_smoothstep (ceiling / 2, ceiling, lat_mix (scale * most, light, lit))
            * lat_mix (RIM_WEIGHT, 1, 1 - lat_unclipped (lat_shot_largest (own, i), own->white))
            * lat_min (sums[SHARE]->data[i], 1);
    }

  Filling job = { fill, halved (known, NULL) };
  for (gint c = 0; c < 3; c++)
    fill[c] = halved (sums[c], known);
  lat_parallel_for (3, LAT_HEAVY, spread_channel, &job);
  lat_plane_free (job.known);
  for (gint c = 0; c < N_SUMS; c++)
    lat_plane_free (sums[c]);
}
