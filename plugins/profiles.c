#include "profiles.h"

const Babl *
lat_assigned_space (LatImage image, gboolean *broken)
{
  g_autoptr (LatProfile) profile = gimp_image_get_color_profile (image);
  gsize size = 0;
  const guint8 *icc = profile ? gimp_color_profile_get_icc_profile (profile, &size) : NULL;
  const Babl *space = icc ? lat_space_from_icc (icc, size) : NULL;

  *broken = icc && !space;
  return space;
}

gboolean
lat_space_has_srgb_curve (const Babl *space)
{
  gfloat light[18];

  lat_space_decode_ramp (space, light, G_N_ELEMENTS (light));
  for (gint i = 0; i < 18; i++)
    if (fabsf (lat_encode (light[i]) - (gfloat) i / 17) > 0.001f)
      return FALSE;
  return TRUE;
}

LatProfile *
lat_display_profile (const Babl *space)
{
  g_autoptr (GBytes) icc = lat_space_display_icc (space);

  return gimp_color_profile_new_from_icc_profile (g_bytes_get_data (icc, NULL),
                                                  g_bytes_get_size (icc), NULL);
}

gboolean
lat_image_is_linear (LatImage image)
{
  return gimp_image_get_precision (image) % 100 == 0;
}
