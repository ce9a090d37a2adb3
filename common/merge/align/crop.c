/* The part of the reference frame that all frames cover.  */
#include "merge/align/geometry.h"
#include "merge/align/align.h"

#define OVERHANG 0.25 /* of a pixel, so that a still frame's rounding crops nothing */

gboolean
lat_find_common_area (const LatShot *shots, gint n_shots, gint area[4])
{
  const gint width = shots->frame->width, height = shots->frame->height;
  gdouble low[2] = { 0, 0 }, high[2] = { width - 1, height - 1 };

  for (gint j = 0; j < n_shots; j++)
    {
      const gint *border = shots[j].frame->border;
      gdouble back[9];

      lat_warp_invert (shots[j].warp, back);
      for (gint corner = 0; corner < 4; corner++)
        {
          const gboolean far[] = { corner % 2, corner / 2 };
          gdouble at[2];

          lat_warp_point (back, far[0] ? width - 1 - border[2] : border[0],
                          far[1] ? height - 1 - border[3] : border[1], &at[0], &at[1]);
          for (gint axis = 0; axis < 2; axis++)
            if (far[axis])
              high[axis] = fmin (high[axis], floor (at[axis] + OVERHANG));
            else
              low[axis] = fmax (low[axis], ceil (at[axis] - OVERHANG));
        }
    }
  if (high[0] - low[0] + 1 < width / 4.0 || high[1] - low[1] + 1 < height / 4.0)
    return FALSE;
  for (gint axis = 0; axis < 2; axis++)
    {
      area[axis] = (gint) low[axis];
      area[2 + axis] = (gint) (high[axis] - low[axis]) + 1;
    }
  return TRUE;
}
