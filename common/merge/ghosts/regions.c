/* Two methods that mark regions of movement, and give each region to a single frame.  */
#include "merge/ghosts/estimate.h"
#include "merge/ghosts/methods.h"
#include "merge/response/weights.h"

#include "image/blur.h"
#include "image/regions.h"

#define VARIANCE_THRESHOLD 0.18f
#define ENTROPY_THRESHOLD 0.7f
#define ENTROPY_BINS 64
#define ENTROPY_RADIUS 2
#define ENTROPY_PIXELS 25

#define MARGIN 8             /* pixels: a figure's parts this near are one thing */
#define WEAKEST_CHANNEL 0.2f /* of the strongest; a weaker one holds only noise */

/* The longest exposure that holds nearly all of REGION, or else the one that holds most.  */
static gint
best_frame (const LatShot *shots, gint n_shots, const GArray *region)
{
  guint fewest = G_MAXUINT;
  gint best = 0;

  for (gint j = n_shots - 1; j >= 0 && fewest > region->len / 100; j--)
    {
      const LatShot *shot = &shots[j];
      guint n_lost = 0;

      for (guint k = 0; k < region->len; k++)
        {
          const gint i = g_array_index (region, gint, k);

          n_lost += shot->peak->data[i] > LAT_CLIPPED * shot->white || shot->cover->data[i] < 0.5f;
        }
      if (n_lost <= fewest)
        {
          fewest = n_lost;
          best = j;
        }
    }
  return best;
}

void
lat_assign_regions (LatShot *shots, gint n_shots, const LatPlane *movement)
{
  g_autoptr (LatPlane) marked = lat_dilate (movement, MARGIN);
  g_autoptr (GPtrArray) shares = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_plane_free);
  g_autoptr (LatPlane) settled = lat_gaussian_blur (marked, 3);

  for (gint j = 0; j < n_shots; j++)
    g_ptr_array_add (shares, lat_plane_new_filled (marked->width, marked->height, 1));
  LAT_EACH (seed, marked)
    if (marked->data[seed] != 0)
      {
        g_autoptr (GArray) region = lat_take_region (marked, (gint) seed);
        const gint chosen = best_frame (shots, n_shots, region);

        for (gint j = 0; j < n_shots; j++)
          for (guint k = 0; j != chosen && k < region->len; k++)
            ((LatPlane *) shares->pdata[j])->data[g_array_index (region, gint, k)] = 0;
      }
  for (gint j = 0; j < n_shots; j++)
    {
      LatPlane *mask = lat_gaussian_blur (shares->pdata[j], 3);
      const LatPlane *earlier = shots[j].ghost_mask;

      LAT_EACH (i, mask)
        mask->data[i] = lat_square (mask->data[i])
                        * (earlier ? lat_mix (earlier->data[i], 1, settled->data[i]) : 1);
      lat_plane_replace (&shots[j].ghost_mask, mask);
    }
}

LatPlane *
lat_find_backlit_movement (const LatShot *shots, gint n_shots, gint clipping, gfloat sensitivity)
{
  g_autoptr (LatPlane) moving = lat_find_movement (shots, n_shots, sensitivity),
                       clipped = lat_erode (shots[clipping].peak, 2);

  lat_plane_threshold (clipped, LAT_CLIPPED * shots[clipping].white);
  lat_plane_replace (&moving, lat_regions_whole (moving, MARGIN, LAT_LARGEST_HOLE));
  return lat_regions_touching (moving, clipped);
}

/* The papers' measures are blind where frames clip, and would cut a figure in a doorway in two.  */
static void
assign_regions (LatShot *shots, gint n_shots, const LatPlane *movement, gfloat threshold,
                gfloat sensitivity)
{
  g_autoptr (LatPlane) marked = lat_erode (movement, 1),
                       backlit
                       = lat_find_backlit_movement (shots, n_shots, n_shots - 1, sensitivity);

  lat_plane_threshold (marked, threshold / sensitivity);
  lat_plane_add (marked, 1, backlit);
  lat_plane_threshold (marked, 0);
  lat_assign_regions (shots, n_shots, marked);
}

/* The hat weight, and 0 where the frame is clipped, black or absent.  */
static LatPlane *
hat_weights (const LatShot *shot)
{
  LatPlane *weights = lat_plane_new_like (shot->peak);

  LAT_EACH (i, weights)
    {
      const gfloat code = shot->peak->data[i] / shot->white;

      weights->data[i] = lat_above_black (shot, code) > 0.5f && code < LAT_CLIPPED
                             ? shot->cover->data[i] * lat_weight (LAT_WEIGHTS_HAT, NULL, code)
                             : 0;
    }
  return weights;
}

/* Reinhard, Ward, Pattanaik and Debevec, "High Dynamic Range Imaging", 2005, section 4.7: the
 * weighted deviation over the weighted mean, in the channel where that is largest.  */
void
lat_ghosts_by_variance (LatShot *shots, gint n_shots, gfloat sensitivity)
{
  const gint width = shots[0].peak->width, height = shots[0].peak->height;
  g_autoptr (LatPlane) total = lat_plane_new_filled (width, height, LAT_TINY),
                       movement = lat_plane_new_like (total);
  LatPlane *sums[3], *squares[3];

  for (gint c = 0; c < 3; c++)
    {
      sums[c] = lat_plane_new_filled (width, height, 0);
      squares[c] = lat_plane_new_filled (width, height, 0);
    }
  for (gint j = 0; j < n_shots; j++)
    {
      g_autoptr (LatPlane) weights = hat_weights (&shots[j]);

      lat_plane_add (total, 1, weights);
      for (gint c = 0; c < 3; c++)
        {
          g_autoptr (LatPlane) light = lat_shot_light (&shots[j], c);

          LAT_EACH (i, light)
            {
              sums[c]->data[i] += weights->data[i] * light->data[i];
              squares[c]->data[i] += weights->data[i] * lat_square (light->data[i]);
            }
        }
    }
  LAT_EACH (i, movement)
    {
      /* A channel that is all but absent holds only noise.  */
      const gfloat floor
          = WEAKEST_CHANNEL * lat_max3 (sums[0]->data[i], sums[1]->data[i], sums[2]->data[i])
            + LAT_TINY;

      movement->data[i] = 0;
      for (gint c = 0; c < 3; c++)
        movement->data[i]
            = lat_max (sqrtf (lat_max (
                           squares[c]->data[i] * total->data[i] - lat_square (sums[c]->data[i]), 0))
                           / lat_max (sums[c]->data[i], floor),
                       movement->data[i]);
    }
  for (gint c = 0; c < 3; c++)
    {
      lat_plane_free (sums[c]);
      lat_plane_free (squares[c]);
    }
  assign_regions (shots, n_shots, movement, VARIANCE_THRESHOLD, sensitivity);
}

LatPlane *
lat_local_entropy (const LatPlane *codes)
{
  LatPlane *entropy = lat_plane_new_like (codes);
  gdouble terms[ENTROPY_PIXELS + 1] = { 0 };

  for (gint n = 1; n <= ENTROPY_PIXELS; n++)
    terms[n] = -n * log2 ((gdouble) n / ENTROPY_PIXELS) / ENTROPY_PIXELS;
  for (gint y = 0; y < codes->height; y++)
    {
      gint counts[ENTROPY_BINS] = { 0 };
      gdouble sum = 0;

      for (gint x = -2 * ENTROPY_RADIUS; x < codes->width; x++)
        {
          /* One column leaves the window, once it is full, and another enters.  */
          for (gint change = x > 0 ? -1 : 1; change <= 1; change += 2)
            for (gint dy = -ENTROPY_RADIUS; dy <= ENTROPY_RADIUS; dy++)
              {
                gint *count = &counts[(
                    gint) (lat_plane_at (codes,
                                         change < 0 ? x - ENTROPY_RADIUS - 1 : x + ENTROPY_RADIUS,
                                         y + dy)
                           * (ENTROPY_BINS - 0.01f))];

                sum += terms[*count + change] - terms[*count];
                *count += change;
              }
          if (x >= 0)
            lat_plane_row (entropy, y)[x] = (gfloat) sum;
        }
    }
  return entropy;
}

/* Jacobs, Loscos and Ward, "Automatic High-Dynamic Range Image Generation for Dynamic Scenes",
 * 2008.  A darker frame spreads the same texture over fewer codes, which the paper would take for
 * movement; so each frame is compared with its neighbour at the darker one's exposure.  */
void
lat_ghosts_by_entropy (LatShot *shots, gint n_shots, gfloat sensitivity)
{
  g_autoptr (LatPlane) total
      = lat_plane_new_filled (shots[0].peak->width, shots[0].peak->height, LAT_TINY),
      movement = lat_plane_new_filled (total->width, total->height, 0);

  for (gint j = 1; j < n_shots; j++)
    {
      const gfloat exposure = 1 / lat_shot_gain (&shots[j - 1], 1);
      LatPlane *entropy[2], *weights[2];

      for (gint k = 0; k < 2; k++)
        {
          g_autoptr (LatPlane) grey = lat_shot_light (&shots[j - k], 1);

          LAT_EACH (i, grey)
            grey->data[i] = lat_encode (lat_min (grey->data[i] * exposure, 1));
          entropy[k] = lat_local_entropy (grey);
          weights[k] = hat_weights (&shots[j - k]);
          lat_plane_replace (&weights[k], lat_erode (weights[k], ENTROPY_RADIUS));
        }
      LAT_EACH (i, movement)
        {
          const gfloat weight = lat_min (weights[0]->data[i], weights[1]->data[i]);

          movement->data[i] += weight * fabsf (entropy[0]->data[i] - entropy[1]->data[i]);
          total->data[i] += weight;
        }
      for (gint k = 0; k < 2; k++)
        {
          lat_plane_free (entropy[k]);
          lat_plane_free (weights[k]);
        }
    }
  LAT_EACH (i, movement)
    movement->data[i] /= total->data[i];
  assign_regions (shots, n_shots, movement, ENTROPY_THRESHOLD, sensitivity);
}
