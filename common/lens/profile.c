#include "lens/profile.h"

#ifdef LAT_HAS_LENSFUN
#include <lensfun.h>

#define USUAL_APERTURE 8
#define FAR_METRES 1000
#define MOST_GAIN 8

/* Loading the database takes a tenth of a second, so it is kept.  Its searches are not
 * thread-safe.  */
static lfDatabase *database;
G_LOCK_DEFINE_STATIC (database);

/* A camera with a fixed lens has no lens tag.  Lensfun finds its lens by a mount name that starts
 * in lower case.  */
static const lfLens *
find_lens (const LatTags *tags, gfloat *crop_factor)
{
  const lfCamera **cameras
      = tags->model ? lf_db_find_cameras (database, tags->make, tags->model) : NULL;

  if (!cameras && tags->model)
    cameras = lf_db_find_cameras_ext (database, NULL, tags->model, 0);

  const lfCamera *camera = cameras ? cameras[0] : NULL;
  const gboolean fixed = camera && g_ascii_islower (camera->Mount[0]);
  const lfLens **lenses
      = fixed || (camera && tags->lens)
            ? lf_db_find_lenses_hd (database, camera, NULL, fixed ? NULL : tags->lens, 0)
            : NULL;
  const lfLens *lens = lenses ? lenses[0] : NULL;

  *crop_factor = camera ? camera->CropFactor : 1;
  lf_free ((gpointer) lenses);
  lf_free ((gpointer) cameras);
  return lens && tags->focal_length > 0.95 * lens->MinFocal
                 && tags->focal_length < 1.05 * lens->MaxFocal
             ? lens
             : NULL;
}

/* Samples Lensfun's correction along the frame's diagonal.  */
static gboolean
sample (const lfLens *lens, gfloat crop_factor, const LatFrame *frame, LatLensProfile *profile)
{
  const gfloat half_x = (gfloat) (frame->width - 1) / 2, half_y = (gfloat) (frame->height - 1) / 2;
  lfModifier *modifier = lf_modifier_new (lens, crop_factor, frame->width, frame->height);
  const gint made = lf_modifier_initialize (
      modifier, lens, LF_PF_F32, (gfloat) frame->tags.focal_length,
      frame->tags.aperture > 0 ? (gfloat) frame->tags.aperture : USUAL_APERTURE, FAR_METRES, 1,
      lens->Type, LF_MODIFY_DISTORTION | LF_MODIFY_VIGNETTING, FALSE);

  for (gint i = 0; i < LAT_PROFILE_POINTS; i++)
    {
      const gfloat radius
          = lat_max ((gfloat) i, 0.5f) * LAT_PROFILE_REACH / (LAT_PROFILE_POINTS - 1),
          inside = lat_min (radius, 1);
      gfloat place[4] __attribute__ ((aligned (16))),
          light[4] __attribute__ ((aligned (16))) = { 1, 1, 1, 1 };

      profile->stretch[i] = lf_modifier_apply_geometry_distortion (
                                modifier, half_x * (1 + radius), half_y * (1 + radius), 1, 1, place)
                                ? lat_clamp (hypotf (place[0] - half_x, place[1] - half_y)
                                                 / (radius * hypotf (half_x, half_y)),
                                             0.5f, 2)
                                : 1;
      lf_modifier_apply_color_modification (modifier, light, half_x * (1 + inside),
                                            half_y * (1 + inside), 1, 1, LF_CR_3 (RED, GREEN, BLUE),
                                            0);
      profile->gain[i] = lat_clamp (light[1], 1.0f / MOST_GAIN, MOST_GAIN);
    }
  lf_modifier_destroy (modifier);
  return made != 0;
}

gboolean
lat_find_lens_profile (const LatFrame *frame, LatLensProfile *profile)
{
  gfloat crop_factor;

  if (frame->tags.focal_length <= 0 || MIN (frame->width, frame->height) < 2)
    return FALSE;
  G_LOCK (database);
  if (!database)
    lf_db_load (database = lf_db_new ());

  const lfLens *lens = find_lens (&frame->tags, &crop_factor);
  const gboolean found = lens && sample (lens, crop_factor, frame, profile);
  G_UNLOCK (database);
  return found;
}
#else
gboolean
lat_find_lens_profile (const LatFrame *frame G_GNUC_UNUSED, LatLensProfile *profile G_GNUC_UNUSED)
{
  return FALSE;
}
#endif
