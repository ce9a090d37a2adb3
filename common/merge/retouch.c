#include "merge/retouch.h"

void
lat_reopen_masks (const GPtrArray *frames)
{
  const LatFrame *kept = NULL;
  guint64 most = 0;
  gsize size = 0;

  /* The kept frame's mask began all white, and so hides least.  */
  for (guint j = 0; j < frames->len; j++)
    {
      const LatFrame *frame = frames->pdata[j];
      guint64 shown = 0;

      if (!frame->mask)
        return;
      size = (gsize) frame->width * frame->height;
      for (gsize i = 0; i < size; i++)
        shown += frame->mask[i];
      if (!kept || shown > most)
        {
          kept = frame;
          most = shown;
        }
    }
  for (gsize i = 0; i < size; i++)
    {
      const guint8 painted_out = 255 - kept->mask[i];
      guint8 others = 0;

      for (guint j = 0; painted_out && j < frames->len; j++)
        if (frames->pdata[j] != kept)
          others = MAX (others, ((LatFrame *) frames->pdata[j])->mask[i]);
      for (guint j = 0; others < painted_out && j < frames->len; j++)
        if (frames->pdata[j] != kept)
          ((LatFrame *) frames->pdata[j])->mask[i] += 255 - others;
    }
}
