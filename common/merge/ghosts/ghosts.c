#include "merge/ghosts/methods.h"

gboolean
lat_ghosts_keep_one_frame (const LatMergeSettings *options)
{
  return options->ghost_strength > 0
         && (options->ghosts == LAT_GHOSTS_AUTO || options->ghosts == LAT_GHOSTS_REFERENCE
             || options->ghosts == LAT_GHOSTS_FLOW);
}

void
lat_find_ghosts (LatShot *shots, gint n_shots, gint kept, const LatMergeSettings *options,
                 GString *notes)
{
  const gfloat sensitivity = lat_ghost_sensitivity (options);

  if (options->ghost_strength == 0 || n_shots < 2)
    return;
  if (lat_ghosts_keep_one_frame (options))
    lat_ghosts_by_reference (shots, n_shots, kept, sensitivity);
  else if (options->ghosts == LAT_GHOSTS_VARIANCE)
    lat_ghosts_by_variance (shots, n_shots, sensitivity);
  else if (options->ghosts == LAT_GHOSTS_ENTROPY)
    lat_ghosts_by_entropy (shots, n_shots, sensitivity);
  else if (options->ghosts == LAT_GHOSTS_KHAN && n_shots > 2)
    {
      /* Where the third frame clips, too few are left to vote.  */
      g_autoptr (LatPlane) backlit = lat_find_backlit_movement (shots, n_shots, 2, sensitivity);

      lat_ghosts_by_density (shots, n_shots, options->khan_rounds, sensitivity);
      lat_assign_regions (shots, n_shots, backlit);
    }
  else if (options->ghosts == LAT_GHOSTS_KHAN)
    {
      lat_note (notes, "%s",
                _ ("Two frames have no majority, so the reference frame's subjects were kept."));
      lat_ghosts_by_reference (shots, n_shots, kept, sensitivity);
    }
}
