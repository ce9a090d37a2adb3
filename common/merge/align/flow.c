/* Lucas and Kanade, "An Iterative Image Registration Technique", 1981, on the pyramid of Bouguet,
 * 2000.  It follows what a homography cannot: parallax, and things that sway.  */
#include "merge/align/registration.h"

#include "image/blur.h"
#include "image/pyramid.h"
#include "merge/stages.h"

#define WINDOW_RADIUS 7
#define FLAT_DAMPING 1e-3f

static void
improve (const LatPlane *fixed, const LatPlane *moving, LatPlane *flow[2])
{
  enum
  {
    XX,
    XY,
    YY,
    XT,
    YT,
    N_SUMS
  };
  g_autoptr (LatPlane) warped = lat_plane_new_like (fixed);
  LatPlane *sums[N_SUMS];

  for (gint k = 0; k < N_SUMS; k++)
    sums[k] = lat_plane_new_like (fixed);
  for (gint y = 0, i = 0; y < fixed->height; y++)
    for (gint x = 0; x < fixed->width; x++, i++)
      warped->data[i]
          = lat_plane_sample (moving, (gfloat) x + flow[0]->data[i], (gfloat) y + flow[1]->data[i]);
  for (gint y = 0, i = 0; y < fixed->height; y++)
    for (gint x = 0; x < fixed->width; x++, i++)
      {
        const gfloat across = (lat_plane_at (warped, x + 1, y) - lat_plane_at (warped, x - 1, y)
                               + lat_plane_at (fixed, x + 1, y) - lat_plane_at (fixed, x - 1, y))
                              / 4;
        const gfloat down = (lat_plane_at (warped, x, y + 1) - lat_plane_at (warped, x, y - 1)
                             + lat_plane_at (fixed, x, y + 1) - lat_plane_at (fixed, x, y - 1))
                            / 4;
        const gfloat change = warped->data[i] - fixed->data[i];
        const gfloat products[N_SUMS]
            = { across * across, across * down, down * down, across * change, down * change };

        for (gint k = 0; k < N_SUMS; k++)
          sums[k]->data[i] = products[k];
      }
  for (gint k = 0; k < N_SUMS; k++)
    lat_plane_replace (&sums[k], lat_box_blur (sums[k], WINDOW_RADIUS));
  LAT_EACH (i, fixed)
    {
      const gfloat xx = sums[XX]->data[i] + FLAT_DAMPING, yy = sums[YY]->data[i] + FLAT_DAMPING,
                   xy = sums[XY]->data[i], determinant = xx * yy - xy * xy;

      flow[0]->data[i]
          -= lat_clamp ((yy * sums[XT]->data[i] - xy * sums[YT]->data[i]) / determinant, -1, 1);
      flow[1]->data[i]
          -= lat_clamp ((xx * sums[YT]->data[i] - xy * sums[XT]->data[i]) / determinant, -1, 1);
    }
  for (gint k = 0; k < N_SUMS; k++)
    lat_plane_free (sums[k]);
}

void
lat_optical_flow (const LatPlane *fixed_plane, const LatPlane *moving_plane, LatPlane *flow[2])
{
  const gint coarsest
      = CLAMP ((gint) log2 (MIN (fixed_plane->width, fixed_plane->height) / 24.0), 0, 5);
  g_autoptr (LatPyramid) fixed = lat_pyramid_gaussian (lat_plane_copy (fixed_plane), coarsest),
                         moving = lat_pyramid_gaussian (lat_plane_copy (moving_plane), coarsest);

  flow[0] = flow[1] = NULL;
  for (gint k = coarsest; k >= 0; k--)
    {
      for (gint axis = 0; axis < 2; axis++)
        {
          LatPlane *finer
              = lat_plane_new_filled (fixed->level[k]->width, fixed->level[k]->height, 0);

          if (flow[axis])
            lat_expand_onto (finer, flow[axis], 2);
          lat_plane_replace (&flow[axis], finer);
        }
      for (gint round = 0; round < 3; round++)
        improve (fixed->level[k], moving->level[k], flow);
      for (gint axis = 0; axis < 2; axis++)
        lat_plane_replace (&flow[axis], k > 0 ? lat_median_filter (flow[axis], 2)
                                              : lat_box_blur (flow[axis], 2));
    }
}

void
lat_find_flow (LatMerge *merge)
{
  for (gint direction = -1; direction <= 1; direction += 2)
    for (gint j = merge->reference + direction; j >= 0 && j < merge->n_shots; j += direction)
      {
        /* The neighbour has been brought onto the reference frame already.  */
        LatShot *shot = &merge->shots[j];
        const LatShot *neighbour = &merge->shots[j - direction];
        g_autoptr (LatPlane) fixed = lat_shared_stops (merge, neighbour, shot, neighbour->codes),
                             moving = lat_shared_stops (merge, shot, neighbour, shot->codes);

        LAT_EACH (i, fixed)
          moving->data[i] = lat_mix (fixed->data[i], moving->data[i],
                                     shot->cover->data[i] * neighbour->cover->data[i]);
        lat_optical_flow (fixed, moving, shot->flow);
        lat_shot_reduce (merge, shot);
      }
}
