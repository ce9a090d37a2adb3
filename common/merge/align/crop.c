/* The part of the reference frame that all frames cover.  */
#include "merge/align/geometry.h"
#include "merge/stages.h"

#define OVERHANG 0.25 /* of a pixel, so that a still frame's rounding crops nothing */

void
lat_find_crop (LatMerge *merge)
{
  const gint width = merge->shots[0].frame->width, height = merge->shots[0].frame->height;
  gdouble low[2] = { merge->overlap, 0 }, high[2] = { width - 1 - merge->overlap, height - 1 };

  for (gint j = 0; lat_merge_options (merge)->crop && !merge->overlap && j < merge->n_shots; j++)
    {
      const gint *border = merge->shots[j].frame->border;
      gdouble back[9];

      lat_warp_invert (merge->shots[j].warp, back);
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
    {
      lat_note (merge->notes, "%s",
                _ ("The frames overlap too little to be cropped to a common area."));
      low[0] = low[1] = 0;
      high[0] = width - 1;
      high[1] = height - 1;
    }
  merge->left = (gint) low[0];
  merge->top = (gint) low[1];
  merge->source.width = (gint) (high[0] - low[0]) + 1;
  merge->source.height = (gint) (high[1] - low[1]) + 1;
}
