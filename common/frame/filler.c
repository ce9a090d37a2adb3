/* The flat colour with which other programs fill the edges of frames that they have aligned.  */
#include "frame/frame.h"

#include "base/numeric.h"

#define FULL_CODE 0.999f
#define BORDER_PERCENT 80 /* a side has a border only if a fifth of its length has filler */
/* Cropping removes the filler along this much of a side.  The rest is only masked.  */
#define CROPPED_PERCENT 95

static gboolean
is_filler (const LatFrame *frame, gint x, gint y)
{
  gint n_full = 0, n_empty = 0;

  for (gint c = 0; c < 3; c++)
    {
      n_full += lat_frame_at (frame, c, x, y) >= FULL_CODE;
      n_empty += lat_frame_at (frame, c, x, y) <= 0;
    }
  return n_full + n_empty == 3 && n_full > 0 && n_empty > 0;
}

/* Counts the filler pixels from SIDE inward, at POSITION along that side, and masks them if asked.
 * A run longer than a tenth of the frame is taken for the picture's own colour, and counts as
 * 0.  */
static gint
filler_depth (LatFrame *frame, gint side, gint position, gboolean mask)
{
  const gint extent = side % 2 ? frame->height : frame->width;

  for (gint depth = 0; depth <= extent / 10; depth++)
    {
      const gint inward = side < 2 ? depth : extent - 1 - depth, x = side % 2 ? position : inward,
                 y = side % 2 ? inward : position;

      if (!is_filler (frame, x, y))
        return depth;
      if (mask)
        frame->mask[(gsize) y * frame->width + x] = 0;
    }
  return 0;
}

void
lat_frame_mask_filler (LatFrame *frame)
{
  for (gint side = 0; side < 4; side++)
    {
      const gint length = side % 2 ? frame->width : frame->height;
      g_autofree gfloat *depths = g_new (gfloat, length);

      for (gint i = 0; i < length; i++)
        depths[i] = (gfloat) filler_depth (frame, side, i, FALSE);
      if (lat_select (depths, length, BORDER_PERCENT) == 0)
        continue;
      if (!frame->mask)
        {
          if (!lat_frame_add_mask (frame, NULL))
            return;
          memset (frame->mask, 255, (gsize) frame->width * frame->height);
        }
      frame->border[side] = (gint) lat_select (depths, length, CROPPED_PERCENT);
      for (gint i = 0; i < length; i++)
        filler_depth (frame, side, i, TRUE);
    }
}
