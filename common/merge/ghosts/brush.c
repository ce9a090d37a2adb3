/* The ghost brush: where the user has painted, one frame alone is shown.  */
#include "image/strokes.h"
#include "merge/ghosts/ghosts.h"

static void
give_way_to (LatShot *shots, gint n_shots, const LatShot *chosen)
{
  const LatPlane *painted = chosen->painted;

  for (LatShot *shot = shots; shot < shots + n_shots; shot++)
    {
      if (!shot->ghost_mask)
        shot->ghost_mask = lat_plane_new_filled (painted->width, painted->height, 1);
      LAT_EACH (i, painted)
        shot->ghost_mask->data[i]
            = lat_mix (shot->ghost_mask->data[i], (gfloat) (shot == chosen), painted->data[i]);
    }
}

gboolean
lat_follow_strokes (LatShot *shots, gint n_shots, const gchar *text, gint overlap, GError **error)
{
  g_autoptr (GArray) strokes = lat_strokes_parse (text, n_shots, error);
  const gfloat reduction = (gfloat) shots->reduction;

  for (LatShot *shot = shots; strokes && strokes->len && shot < shots + n_shots; shot++)
    {
      g_autoptr (LatPlane) painted
          = lat_plane_new_filled (shot->peak->width, shot->peak->height, 0);

      lat_strokes_paint (strokes, shot->position + 1, painted, (gfloat) overlap / reduction,
                         (gfloat) (shot->frame->width - 2 * overlap) / reduction,
                         (gfloat) shot->frame->height / reduction);
      if (lat_plane_mean (painted, NULL) == 0)
        continue;
      shot->painted = g_steal_pointer (&painted);
      give_way_to (shots, n_shots, shot);
    }
  return strokes != NULL;
}
