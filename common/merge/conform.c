#include "merge/conform.h"

#include "bracket/load.h"
#include "formats/lens.h"

/* Smaller fringes are not seen, and not worth the resampling.  */
#define VISIBLE_PIXELS 0.3
#define FRAMES_MEASURED 3

/* A camera that points down guesses its orientation anew for each frame.  */
static gboolean
turn_like (LatShot *shot, const LatFrame *usual, GString *notes, GError **error)
{
  const gint own = shot->frame->tags.orientation, wanted = usual->tags.orientation;
  const gboolean swaps = (own >= 5) != (wanted >= 5);

  if (own == wanted || (swaps ? shot->frame->height : shot->frame->width) != usual->width)
    return TRUE;
  lat_note (notes, _ ("'%s' is tagged as lying another way up, and was turned like the others."),
            shot->frame->name);
  return lat_shot_replace_frame (shot, lat_frame_turned (shot->frame, own, TRUE, error))
         && lat_shot_replace_frame (shot, lat_frame_turned (shot->frame, wanted, FALSE, error));
}

/* A frame that has the orientation of most; among equals, one with tags, and then the reference. */
static const LatFrame *
usual_orientation (const LatShot *shots, gint n_shots, gint reference)
{
  const LatFrame *usual = shots[reference].frame;

  for (gint j = 0, best = 0; j < n_shots; j++)
    {
      const LatFrame *frame = shots[j].frame;
      gint score = 2 * (frame->tags.seconds > 0) + (j == reference);

      for (gint k = 0; k < n_shots; k++)
        score += 4 * (shots[k].frame->tags.orientation == frame->tags.orientation);
      if (score > best)
        {
          best = score;
          usual = frame;
        }
    }
  return usual;
}

gboolean
lat_unify_geometry (LatShot *shots, gint n_shots, gint reference, GString *notes, GError **error)
{
  const gchar *names[LAT_MAX_FRAMES];
  const LatFrame *usual = usual_orientation (shots, n_shots, reference);
  gint widths[LAT_MAX_FRAMES], heights[LAT_MAX_FRAMES];

  for (gint j = 0; j < n_shots; j++)
    {
      LatShot *shot = &shots[j];

      if (!turn_like (shot, usual, notes, error))
        return FALSE;
      names[shot->position] = shot->frame->name;
      widths[shot->position] = shot->frame->width;
      heights[shot->position] = shot->frame->height;
    }
  return lat_check_same_size (names, widths, heights, n_shots, error);
}

static gdouble
gamut_volume (const Babl *space)
{
  gfloat m[9];

  lat_space_matrix (space, lat_srgb (), m);
  return m[0] * (m[4] * m[8] - m[5] * m[7]) - m[1] * (m[3] * m[8] - m[5] * m[6])
         + m[2] * (m[3] * m[7] - m[4] * m[6]);
}

gboolean
lat_unify_primaries (LatShot *shots, gint n_shots, GError **error)
{
  const LatFrame *first = shots[0].frame;
  const Babl *narrowest = first->space;
  gboolean mixed = FALSE;

  for (gint j = 1; j < n_shots; j++)
    {
      const LatFrame *frame = shots[j].frame;

      mixed |= frame->has_matrix != first->has_matrix
               || !lat_space_same_primaries (frame->space, first->space);
      if (gamut_volume (frame->space) < gamut_volume (narrowest))
        narrowest = frame->space;
    }
  for (gint j = 0; mixed && j < n_shots; j++)
    if (!lat_shot_replace_frame (&shots[j], lat_frame_converted (shots[j].frame, narrowest, error)))
      return FALSE;
  return TRUE;
}

gboolean
lat_defringe (LatShot *shots, gint n_shots, gint reference, LatFringes wanted, GError **error)
{
  const gint count = MIN (n_shots, FRAMES_MEASURED),
             first = CLAMP (reference - 1, 0, n_shots - count);
  const LatFrame *frames[FRAMES_MEASURED] = { NULL };
  LatLens lens;

  if (wanted == LAT_FRINGES_NO || (wanted == LAT_FRINGES_AUTO && !shots[reference].frame->is_raw))
    return TRUE;
  for (gint k = 0; k < count; k++)
    frames[k] = shots[first + k].frame;
  if (lat_measure_fringes (frames, count, &lens) < VISIBLE_PIXELS)
    return TRUE;
  for (gint j = 0; j < n_shots; j++)
    {
      LatFrame *frame = shots[j].frame,
               *corrected = lat_frame_through_lens (
                   frame, &lens, (gint[]){ 0, 0, frame->width, frame->height }, error);

      if (!corrected)
        return FALSE;
      lat_frame_unref (frame);
      shots[j].frame = corrected;
    }
  return TRUE;
}
