#include "merge/conform.h"

#include "bracket/load.h"
#include "lens/fringes.h"

/* Smaller fringes are not seen, and not worth the resampling.  */
#define VISIBLE_PIXELS 0.3
#define FRAMES_MEASURED 3

/* Turns the shot's frame like USUAL.  A camera that points down may guess a different orientation
 * for each frame.  */
static gboolean
turn_like (LatShot *shot, const LatFrame *usual, GString *notes, GError **error)
{
  const gint own = shot->frame->tags.orientation, wanted = usual->tags.orientation;
  const gboolean swaps = (own >= 5) != (wanted >= 5);

  if (own == wanted
      || !lat_sides_match (swaps ? shot->frame->height : shot->frame->width, usual->width))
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
  const gchar *names[LAT_MAX_FRAMES] = { NULL };
  const LatFrame *usual = usual_orientation (shots, n_shots, reference);
  gint widths[LAT_MAX_FRAMES] = { 0 }, heights[LAT_MAX_FRAMES] = { 0 };

  for (gint j = 0; j < n_shots; j++)
    {
      LatShot *shot = &shots[j];

      if (!turn_like (shot, usual, notes, error))
        return FALSE;
      names[shot->position] = shot->frame->name;
      widths[shot->position] = shot->frame->width;
      heights[shot->position] = shot->frame->height;
    }
  if (!lat_check_same_size (names, widths, heights, n_shots, error))
    return FALSE;

  gint width = G_MAXINT, height = G_MAXINT;
  for (gint j = 0; j < n_shots; j++)
    {
      width = MIN (width, widths[j]);
      height = MIN (height, heights[j]);
    }
  for (LatShot *shot = shots; shot < shots + n_shots; shot++)
    if ((shot->frame->width > width || shot->frame->height > height)
        && !lat_shot_replace_frame (shot, lat_frame_cropped (shot->frame, width, height, error)))
      return FALSE;
  return TRUE;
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
lat_find_fringes (const LatShot *shots, gint n_shots, gint reference, LatCorrection wanted,
                  LatLens *fringes)
{
  const gint count = MIN (n_shots, FRAMES_MEASURED),
             first = CLAMP (reference - 1, 0, n_shots - count);
  const LatFrame *frames[FRAMES_MEASURED] = { NULL }, *own = shots[reference].frame;

  if (wanted == LAT_CORRECT_NEVER || (wanted == LAT_CORRECT_RAW && !own->is_raw)
      || (own->has_lens && !lat_lens_is_achromatic (&own->lens)))
    return FALSE;
  for (gint k = 0; k < count; k++)
    frames[k] = shots[first + k].frame;
  return lat_measure_fringes (frames, count, fringes) >= VISIBLE_PIXELS;
}
