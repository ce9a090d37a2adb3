/* Runs the chosen way to find what moved.  */
#include "merge/ghosts/ghosts.h"

void
lat_find_ghosts (LatMerge *merge)
{
  const LatMergeSettings *options = lat_merge_options (merge);

  if (options->ghosts == LAT_GHOSTS_NONE || options->ghost_strength == 0 || merge->n_shots < 2)
    return;
  if (options->ghosts == LAT_GHOSTS_VARIANCE)
    lat_ghosts_by_variance (merge, lat_ghost_sensitivity (merge));
  else if (options->ghosts == LAT_GHOSTS_ENTROPY)
    lat_ghosts_by_entropy (merge, lat_ghost_sensitivity (merge));
  else if (options->ghosts == LAT_GHOSTS_KHAN && merge->n_shots > 2)
    lat_ghosts_by_density (merge, lat_ghost_sensitivity (merge));
  else
    {
      if (options->ghosts == LAT_GHOSTS_KHAN)
        lat_note (merge->notes, "%s",
                  _ ("Two frames have no majority, so the reference frame's subjects were kept."));
      lat_ghosts_by_reference (merge);
    }
}
