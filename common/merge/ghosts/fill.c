/* A guess at the light where the kept frame is clipped and the darker ones are covered, or too dark
 * to read: the recovered light around, carried inward.  */
#include "merge/stages.h"

#include "image/blur.h"
#include "image/resize.h"

/* The kept frame's own brightest pixels say something of the colour, and little of the level.  */
#define RIM_WEIGHT 0.01f

#define CLIPPED 0.95f  /* of the kept frame's white */
#define DOUBTFUL 0.1f  /* a pixel that lacks more needs the fill */
#define RIM_FROM 0.75f /* of white: what nearly clipped lends its colour */
#define RIM_TO 0.9f

typedef struct
{
  LatPlane *stops[3], *known;
} Filling;

/* Sets KNOWN to how much of each clipped pixel the darker shots recover, and returns each one's
 * part in that; or NULL if they leave nothing to guess.  */
static GPtrArray *
share_out (const LatMerge *merge, LatPlane *known)
{
  const LatShot *kept = &merge->shots[merge->moment];
  g_autoptr (GPtrArray) shares = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_plane_free);
  g_autoptr (LatPlane) open = lat_plane_new_like (known);
  gint n_doubtful = 0;

  LAT_EACH (i, open)
    open->data[i] = (gfloat) (lat_max3 (kept->codes[0]->data[i], kept->codes[1]->data[i],
                                        kept->codes[2]->data[i])
                              > CLIPPED * kept->white);
  for (const LatShot *shot = kept - 1; shot >= merge->shots; shot--)
    {
      LatPlane *share = lat_plane_new_like (known);

      LAT_EACH (i, share)
        {
          const gfloat peak = shot->peak->data[i],
                       trust = shot->cover->data[i] * (shot->trust ? shot->trust->data[i] : 1);

          const gfloat legible = lat_legible (peak - merge->black[1], shot->frame->step);

          n_doubtful += open->data[i] * (1 - trust * legible) > DOUBTFUL;
          share->data[i] = open->data[i] * trust * trust
                           * (shot > merge->shots ? lat_unclipped (peak, shot->white) : 1);
          open->data[i] -= share->data[i];
          share->data[i] *= lat_max (legible, RIM_WEIGHT);
          known->data[i] += share->data[i];
        }
      g_ptr_array_add (shares, share);
    }
  return n_doubtful > 0 ? g_steal_pointer (&shares) : NULL;
}

static void
spread_channel (gpointer data, gint c)
{
  const Filling *job = data;
  LatPlane *stops = job->stops[c];

  LAT_EACH (i, stops)
    stops->data[i] = lat_log2 (stops->data[i] / (job->known->data[i] + LAT_TINY) + 1e-6f);
  lat_fill_holes (stops, job->known);
  LAT_EACH (i, stops)
    stops->data[i] = lat_exp2 (stops->data[i]);
}

/* Half the size, which also takes the edge off a dark frame's noise.  */
static LatPlane *
halved (const LatPlane *plane)
{
  g_autoptr (LatPlane) half = lat_resize (plane, (plane->width + 1) / 2, (plane->height + 1) / 2);

  return lat_box_blur (half, 1);
}

void
lat_find_fill (LatMerge *merge)
{
  const LatShot *kept = &merge->shots[merge->moment];
  g_autoptr (LatPlane) known = lat_plane_new_filled (kept->peak->width, kept->peak->height, 0),
                       rim = lat_plane_new_like (known);
  g_autoptr (GPtrArray) shares = share_out (merge, known);
  Filling job;

  if (!shares)
    return;
  LAT_EACH (i, rim)
    {
      const gfloat peak
          = lat_max3 (kept->codes[0]->data[i], kept->codes[1]->data[i], kept->codes[2]->data[i]);

      rim->data[i] = RIM_WEIGHT * lat_smoothstep (RIM_FROM, RIM_TO, peak / kept->white)
                     * lat_unclipped (peak, kept->white);
    }
  lat_plane_add (known, 1, rim);
  job.known = halved (known);
  for (gint c = 0; c < 3; c++)
    {
      g_autoptr (LatPlane) own = lat_shot_light (merge, kept, c),
                           sum = lat_plane_product (own, rim);

      for (guint k = 0; k < shares->len; k++)
        {
          g_autoptr (LatPlane) light = lat_shot_light (merge, kept - 1 - k, c);
          const LatPlane *share = shares->pdata[k];

          LAT_EACH (i, sum)
            sum->data[i] += share->data[i] * light->data[i];
        }
      merge->fill[c] = job.stops[c] = halved (sum);
    }
  lat_parallel_for (3, LAT_HEAVY, spread_channel, &job);
  lat_plane_free (job.known);
}
