#include "merge/retouch.h"

static guint8 *
mask_of (const GPtrArray *frames, guint index)
{
  return ((const LatFrame *) frames->pdata[index])->mask;
}

void
lat_reopen_masks (const GPtrArray *frames, guint kept_index)
{
  const LatFrame *first = frames->pdata[0];
  const gsize size = (gsize) first->width * first->height;
  const guint8 *kept = mask_of (frames, kept_index);

  for (guint j = 0; j < frames->len; j++)
    if (!mask_of (frames, j))
      return;
  for (gsize i = 0; i < size; i++)
    {
      const gint painted_out = 255 - kept[i];
      gint others = 0;

      if (painted_out == 0)
        continue;
      for (guint j = 0; j < frames->len; j++)
        if (mask_of (frames, j) != kept)
          others = MAX (others, mask_of (frames, j)[i]);

      /* Raise the other masks by what was painted out, and scale all so that the pixel is
       * opaque.  */
      const gint lift = MAX (painted_out - others, 0), most = MAX (kept[i], others + lift);
      for (guint j = 0; j < frames->len; j++)
        {
          guint8 *mask = mask_of (frames, j);

          mask[i] = (mask[i] + (mask == kept ? 0 : lift)) * 255 / most;
        }
    }
}
