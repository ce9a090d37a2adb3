/* Where the user has painted, one frame alone is shown.  */
#include "merge/ghosts/strokes.h"
#include "merge/stages.h"

static void
give_way_to (LatMerge *merge, const LatShot *chosen)
{
  const LatPlane *painted = chosen->painted;

  for (LatShot *shot = merge->shots; shot < merge->shots + merge->n_shots; shot++)
    {
      if (!shot->trust)
        shot->trust = lat_plane_new_filled (painted->width, painted->height, 1);
      LAT_EACH (i, painted)
        shot->trust->data[i]
            = lat_mix (shot->trust->data[i], (gfloat) (shot == chosen), painted->data[i]);
    }
}

gboolean
lat_follow_strokes (LatMerge *merge, GError **error)
{
  g_autoptr (GArray) strokes
      = lat_strokes_parse (lat_merge_options (merge)->strokes, merge->n_shots, error);
  const gfloat reduction = (gfloat) merge->reduction;

  for (LatShot *shot = merge->shots;
       strokes && strokes->len && shot < merge->shots + merge->n_shots; shot++)
    {
      g_autoptr (LatPlane) painted
          = lat_plane_new_filled (shot->peak->width, shot->peak->height, 0);

      lat_strokes_paint (strokes, shot->position + 1, painted, (gfloat) merge->overlap / reduction,
                         (gfloat) (shot->frame->width - 2 * merge->overlap) / reduction,
                         (gfloat) shot->frame->height / reduction);
      if (lat_plane_mean (painted, NULL) == 0)
        continue;
      shot->painted = g_steal_pointer (&painted);
      give_way_to (merge, shot);
    }
  return strokes != NULL;
}
