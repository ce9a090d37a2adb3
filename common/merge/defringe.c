/* Corrects the lateral chromatic aberration that all frames of a bracket share.  */
#include "merge/stages.h"

#include "formats/lens.h"

/* Less is not seen, and not worth the resampling.  */
#define VISIBLE_PIXELS 0.3
#define FRAMES_MEASURED 3

gboolean
lat_defringe (LatMerge *merge, GError **error)
{
  const LatFringes wanted = lat_merge_options (merge)->fringes;
  const gint count = MIN (merge->n_shots, FRAMES_MEASURED),
             first = CLAMP (merge->reference - 1, 0, merge->n_shots - count);
  const LatFrame *frames[FRAMES_MEASURED];
  LatLens lens;

  if (wanted == LAT_FRINGES_NO
      || (wanted == LAT_FRINGES_AUTO && !merge->shots[merge->reference].frame->is_raw))
    return TRUE;
  for (gint k = 0; k < count; k++)
    frames[k] = merge->shots[first + k].frame;
  if (lat_measure_fringes (frames, count, &lens) < VISIBLE_PIXELS)
    return TRUE;
  for (gint j = 0; j < merge->n_shots; j++)
    {
      LatFrame *frame = merge->shots[j].frame,
               *corrected = lat_frame_through_lens (
                   frame, &lens, (gint[]){ 0, 0, frame->width, frame->height }, error);

      if (!corrected)
        return FALSE;
      lat_frame_unref (frame);
      merge->shots[j].frame = corrected;
    }
  return TRUE;
}
