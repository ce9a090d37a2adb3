/* Keeps one frame's moment.  Walking away from that frame, each is compared with the best account
 * so far, and distrusted on the whole of each thing in which the two differ.  */
#include "merge/ghosts/account.h"

#include "image/blur.h"
#include "image/regions.h"

#define WIDEST_GAP 0.016   /* in a moving thing, of the picture's long side */
#define LARGEST_HOLE 0.02  /* of the picture */
#define COVERED_SHARE 0.6f /* of the light that must be there */

#define ENCLOSED 0.9 /* of a clipped patch, for it to belong to the thing around it */

/* Gives MASK a margin and a soft edge.  */
static LatPlane *
softened (const LatPlane *mask, gint margin)
{
  g_autoptr (LatPlane) wide = lat_dilate (mask, margin);
  LatPlane *soft = lat_gaussian_blur (wide, margin / 2.0);

  LAT_EACH (i, soft)
    soft->data[i] = 1 - lat_square (lat_max (1 - lat_max (wide->data[i], soft->data[i]), 0));
  return soft;
}

/* A clipped patch that lies within a moving thing is a part of it: a white coat, a lit cheek.  What
 * another frame has there is the wall behind, however bright.  */
static void
cover_islands (LatPlane *covered, const LatPlane *whole, const LatPlane *exact)
{
  g_autoptr (LatPlane) clipped = lat_plane_copy (exact);

  lat_plane_scale (clipped, -1, 1);
  LAT_EACH (seed, clipped)
    if (clipped->data[seed] != 0 && whole->data[seed] != 0)
      {
        g_autoptr (GArray) island = lat_take_region (clipped, (gint) seed);
        guint n_within = 0;

        for (guint k = 0; k < island->len; k++)
          n_within += whole->data[g_array_index (island, gint, k)] != 0;
        if (n_within > ENCLOSED * island->len
            && island->len < LARGEST_HOLE * (gdouble) lat_plane_size (whole))
          for (guint k = 0; k < island->len; k++)
            covered->data[g_array_index (island, gint, k)] = 1;
      }
}

/* Where the standard is clipped, a darker frame is all there is, and whatever is thrown away must
 * be guessed.  So there it is doubted only where something stands in front of the light.  */
static void
spare_highlights (LatPlane *doubt, const LatPlane *differing, const LatPlane *whole,
                  const LatAccount *standard, const LatAccount *frame)
{
  g_autoptr (LatPlane) covered = lat_plane_new_like (doubt);

  LAT_EACH (i, covered)
    covered->data[i]
        = differing->data[i]
          * (gfloat) (lat_account_peak (frame, i)
                      < COVERED_SHARE
                            * lat_min (lat_account_peak (standard, i), standard->ceiling->data[i]));
  lat_plane_replace (&covered, lat_erode (covered, 1));
  lat_plane_replace (&covered, lat_dilate (covered, 1));
  cover_islands (covered, whole, standard->exact);
  lat_plane_replace (&covered, softened (covered, 3));

  g_autoptr (LatPlane) exact = lat_erode (standard->exact, 1);
  LAT_EACH (i, doubt)
    doubt->data[i] = lat_mix (covered->data[i], doubt->data[i], exact->data[i]);
}

/* Where the standard is black, a mask's margin would show as a dark outline.  */
static void
spare_black (LatPlane *doubt, const LatPlane *whole, const LatAccount *standard, gfloat black)
{
  LAT_EACH (i, doubt)
    doubt->data[i] *= lat_max (whole->data[i],
                               lat_smoothstep (black / 2, black, lat_account_peak (standard, i)));
}

static void
walk (gpointer data, gint side)
{
  LatMerge *merge = data;
  const gint direction = side ? 1 : -1;
  const LatShot *kept = &merge->shots[merge->moment];
  const gint radius = (gint) (WIDEST_GAP / 2 * MAX (kept->peak->width, kept->peak->height));
  const gfloat black = lat_shot_gain (kept)
                       * lat_response_light (&merge->response, 1, merge->black[1] + LAT_NOISY_CODE);
  LatAccount standard = lat_account_of (merge, kept);

  for (gint j = merge->moment + direction; j >= 0 && j < merge->n_shots; j += direction)
    {
      LatShot *shot = &merge->shots[j];
      LatAccount frame = lat_account_of (merge, shot);
      g_autoptr (LatPlane) differing = lat_account_disagreement (merge, &standard, &frame, shot),
                           whole = lat_regions_whole (differing, radius, LARGEST_HOLE);
      LatPlane *doubt = softened (whole, 3);

      if (direction > 0)
        spare_black (doubt, whole, &standard, black);
      else
        spare_highlights (doubt, differing, whole, &standard, &frame);
      lat_plane_scale (doubt, -1, 1);
      shot->trust = doubt;
      if (j > 0 && j + 1 < merge->n_shots)
        lat_account_update (&standard, &frame, shot->trust, direction < 0);
      lat_account_clear (&frame);
    }
  lat_account_clear (&standard);
}

void
lat_ghosts_by_reference (LatMerge *merge)
{
  lat_each_side (merge, walk, merge);
}
