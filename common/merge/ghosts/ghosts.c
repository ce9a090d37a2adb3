/* Runs the chosen way to find what moved.  */
#include "merge/ghosts/ghosts.h"

#include "image/blur.h"
#include "image/regions.h"

gfloat
lat_ghost_sensitivity (const LatMerge *merge)
{
  return (gfloat) pow (3, 2 * lat_merge_options (merge)->ghost_strength - 1);
}

/* Leaves those regions of MASK in which, somewhere, fewer than three frames are left to vote.  */
static void
keep_where_no_majority (const LatMerge *merge, LatPlane **mask)
{
  const LatShot *decisive = &merge->shots[2];
  g_autoptr (LatPlane) clipped = lat_erode (decisive->peak, 2);

  lat_plane_threshold (clipped, LAT_CLIPPED_CODE * decisive->white);
  lat_plane_replace (mask, lat_regions_touching (*mask, clipped));
}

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
    {
      g_autoptr (LatPlane) backlit = lat_find_backlit_movement (merge);

      lat_ghosts_by_density (merge, lat_ghost_sensitivity (merge));
      keep_where_no_majority (merge, &backlit);
      lat_assign_regions (merge, backlit);
    }
  else
    {
      if (options->ghosts == LAT_GHOSTS_KHAN)
        lat_note (merge->notes, "%s",
                  _ ("Two frames have no majority, so the reference frame's subjects were kept."));
      lat_ghosts_by_reference (merge);
    }
}
