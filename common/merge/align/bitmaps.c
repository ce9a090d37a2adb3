/* Ward, "Fast, Robust Image Registration for Compositing High Dynamic Range Photographs from
 * Hand-Held Exposures", 2003.  The paper's threshold and exclusion bitmaps are one signed byte
 * here: 1 above the threshold, -1 below, and 0 too near to tell.  */
#include "merge/align/registration.h"

#define SMALLEST_SIDE 16

#define MOST_MISMATCH 0.25 /* of the bits; with more, no shift fits */

typedef struct
{
  gint width, height;
  guint8 *codes;
} Grey;

static Grey
grey_of (const LatFrame *frame)
{
  const Grey grey = { frame->width, frame->height, g_malloc0_n (frame->width, frame->height) };

  for (gint y = 0; y < grey.height; y++)
    for (gint x = 0; x < grey.width; x++)
      grey.codes[(gsize) y * grey.width + x]
          = (guint8) ((54 * lat_frame_at (frame, 0, x, y) + 183 * lat_frame_at (frame, 1, x, y)
                       + 19 * lat_frame_at (frame, 2, x, y))
                          * (255 / 256.0f)
                      + 0.5f);
  return grey;
}

static Grey
halved (const Grey *grey)
{
  const Grey half
      = { grey->width / 2, grey->height / 2, g_malloc0_n (grey->width / 2, grey->height / 2) };

  for (gsize y = 0; y < (gsize) half.height; y++)
    for (gsize x = 0; x < (gsize) half.width; x++)
      {
        const guint8 *corner = grey->codes + 2 * (y * grey->width + x);

        half.codes[y * half.width + x]
            = (guint8) ((corner[0] + corner[1] + corner[grey->width] + corner[grey->width + 1] + 2)
                        / 4);
      }
  return half;
}

static gint
percentile (const Grey *grey, gint percent)
{
  const gsize size = (gsize) grey->width * grey->height;
  gsize counts[256] = { 0 };
  gint code = 0;

  for (gsize i = 0; i < size; i++)
    counts[grey->codes[i]]++;
  for (gsize below = counts[0]; code < 255 && 100 * below < percent * size;)
    below += counts[++code];
  return code;
}

/* Turns GREY into its signed bitmap, in place.  */
static void
threshold (Grey *grey, gint percent, gint exclusion)
{
  const gint level = percentile (grey, percent);

  for (gsize i = 0; i < (gsize) grey->width * grey->height; i++)
    ((gint8 *) grey->codes)[i]
        = (gint8) ((grey->codes[i] > level + exclusion) - (grey->codes[i] < level - exclusion));
}

/* The share of disagreements among the pixels that both bitmaps are sure of; 1 if too few.  */
LAT_VECTORISED static gdouble
mismatch (const Grey *fixed, const Grey *moving, gint dx, gint dy)
{
  const gint from = MAX (-dx, 0), to = fixed->width - MAX (dx, 0);
  gint64 n_wrong = 0, n_sure = 0;

  for (gint y = MAX (-dy, 0); y < fixed->height - MAX (dy, 0); y++)
    {
      const gint8 *a = (gint8 *) fixed->codes + (gsize) y * fixed->width,
                  *b = (gint8 *) moving->codes + (gsize) (y + dy) * fixed->width;
      gint wrong = 0, sure = 0;

      for (gint x = from; x < to; x++)
        {
          wrong += a[x] * b[x + dx] < 0;
          sure += a[x] * b[x + dx] != 0;
        }
      n_wrong += wrong;
      n_sure += sure;
    }
  return 50 * n_sure > (gint64) fixed->width * fixed->height ? (gdouble) n_wrong / (gdouble) n_sure
                                                             : 1;
}

/* Finds the shift DX, DY from coarse to fine, and frees FIXED and MOVING.  Returns the mismatch at
 * that shift.  */
static gdouble
find_shift (Grey fixed, Grey moving, gint percent, gint exclusion, gint reach, gint *dx, gint *dy)
{
  gint widest = MIN (reach, MIN (fixed.width, fixed.height) / 4);

  if (reach > 1 && MIN (fixed.width, fixed.height) >= 2 * SMALLEST_SIDE)
    {
      find_shift (halved (&fixed), halved (&moving), percent, exclusion, (reach + 1) / 2, dx, dy);
      widest = 1;
    }
  threshold (&fixed, percent, exclusion);
  threshold (&moving, percent, exclusion);

  const gint centre_x = 2 * *dx, centre_y = 2 * *dy;
  gdouble best = INFINITY;
  for (gint y = -widest; y <= widest; y++)
    for (gint x = -widest; x <= widest; x++)
      {
        const gdouble cost
            = mismatch (&fixed, &moving, centre_x + x, centre_y + y) + 1e-12 * (ABS (x) + ABS (y));

        if (cost < best)
          {
            best = cost;
            *dx = centre_x + x;
            *dy = centre_y + y;
          }
      }
  g_free (fixed.codes);
  g_free (moving.codes);
  return lat_trace ("bitmaps.mismatch", best);
}

LatFit
lat_fit_bitmaps (const LatFrame *fixed_frame, const LatFrame *moving_frame, gint exclusion,
                 gint reach, gdouble warp[9])
{
  const Grey fixed = grey_of (fixed_frame), moving = grey_of (moving_frame);
  const gint medians[] = { percentile (&fixed, 50), percentile (&moving, 50) };
  gint percent = 50, dx = 0, dy = 0;

  if (MIN (medians[0], medians[1]) < 16)
    percent = 83;
  else if (MAX (medians[0], medians[1]) > 239)
    percent = 17;
  if (find_shift (fixed, moving, percent, exclusion, reach, &dx, &dy) > MOST_MISMATCH)
    return LAT_FIT_FAILED;
  memcpy (warp, (gdouble[]){ 1, 0, dx, 0, 1, dy, 0, 0, 1 }, 9 * sizeof *warp);
  return dx || dy ? LAT_FIT_MOVED : LAT_FIT_STILL;
}
