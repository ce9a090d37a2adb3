#include "image/colour.h"

#include "base/system.h"

#include <gegl.h>

#include <lcms2.h>

const gfloat lat_xyz_to_srgb[9] = { 3.2404542f, -1.5371385f, -0.4985314f, -0.9692660f, 1.8760108f,
                                    0.0415560f, 0.0556434f,  -0.2040259f, 1.0572252f };
const gfloat lat_srgb_to_xyz[9] = { 0.4124564f, 0.3575761f, 0.1804375f, 0.2126729f, 0.7151522f,
                                    0.0721750f, 0.0193339f, 0.1191920f, 0.9503041f };

#define MOST_SPACES 64

/* babl's tables of spaces and curves are not thread-safe.  */
G_LOCK_DEFINE_STATIC (spaces);

void
lat_init (void)
{
  lat_system_prepare ();
  /* Reading babl's cache of conversions takes longer than finding the few we use.  */
  g_setenv ("BABL_INHIBIT_CACHE", "1", TRUE);
  /* Only GEGL's buffers and threads are used, and loading its operations takes a quarter second. */
  g_autofree gchar *users_path = g_strdup (g_getenv ("GEGL_PATH"));
  g_setenv ("GEGL_PATH", "/nonexistent", TRUE);
  gegl_init (NULL, NULL);
  /* Restore the path: a GIMP that this process starts needs the operations.  */
  if (users_path)
    g_setenv ("GEGL_PATH", users_path, TRUE);
  else
    g_unsetenv ("GEGL_PATH");
}

const Babl *
lat_srgb (void)
{
  return babl_space ("sRGB");
}

void
lat_space_luminance (const Babl *space, gfloat weights[3])
{
  gdouble red, green, blue;

  babl_space_get_rgb_luminance (space, &red, &green, &blue);
  weights[0] = (gfloat) (red / (red + green + blue));
  weights[2] = (gfloat) (blue / (red + green + blue));
  weights[1] = 1 - weights[0] - weights[2];
}

/* Opens SPACE's profile in Little CMS.  Conversions are computed from it, since babl would cache
 * one for every pair of spaces, until its tables overflowed.  */
static cmsHPROFILE
open_profile (const Babl *space)
{
  gint size = 0;

  G_LOCK (spaces);
  const gchar *icc = babl_space_get_icc (space, &size);
  cmsHPROFILE profile = cmsOpenProfileFromMem (icc, size);
  G_UNLOCK (spaces);
  return profile;
}

/* The CIE XYZ of red, green and blue, adapted to D50.  A grey space has sRGB's.  */
static void
read_primaries (const Babl *space, gdouble xyz[3][3])
{
  static const cmsTagSignature tags[]
      = { cmsSigRedColorantTag, cmsSigGreenColorantTag, cmsSigBlueColorantTag };
  cmsHPROFILE profile = open_profile (babl_space_is_gray (space) ? lat_srgb () : space);

  for (gint k = 0; k < 3; k++)
    memcpy (xyz[k], cmsReadTag (profile, tags[k]), sizeof xyz[k]);
  cmsCloseProfile (profile);
  /* On ARM, babl writes a small negative coordinate as -1.  Recover it from the rule that the three
   * primaries add up to white.  */
  for (gint k = 0; k < 9; k++)
    if (xyz[k / 3][k % 3] == -1)
      xyz[k / 3][k % 3] = (gdouble[]){ cmsD50X, cmsD50Y, cmsD50Z }[k % 3]
                          - xyz[(k / 3 + 1) % 3][k % 3] - xyz[(k / 3 + 2) % 3][k % 3];
}

static gdouble
determinant (const gdouble *a, const gdouble *b, const gdouble *c)
{
  return a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0])
         + a[2] * (b[0] * c[1] - b[1] * c[0]);
}

void
lat_space_matrix (const Babl *from, const Babl *to, gfloat matrix[9])
{
  gdouble own[3][3] = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } },
          other[3][3] = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } };

  if (from != to)
    {
      read_primaries (from, own);
      read_primaries (to, other);
    }
  /* Cramer's rule.  Rows are made to sum to 1, or the rounding in a profile would tint greys.  */
  for (gint row = 0; row < 3; row++)
    {
      gdouble shares[3];

      for (gint column = 0; column < 3; column++)
        shares[column] = determinant (own[column], other[(row + 1) % 3], other[(row + 2) % 3]);
      for (gint column = 0; column < 3; column++)
        matrix[3 * row + column] = (gfloat) (shares[column] / (shares[0] + shares[1] + shares[2]));
    }
}

gboolean
lat_space_same_primaries (const Babl *a, const Babl *b)
{
  gfloat matrix[9];

  lat_space_matrix (a, b, matrix);
  for (gint i = 0; i < 9; i++)
    if (!(fabsf (matrix[i] - (i % 4 == 0 ? 1.0f : 0.0f)) < 0.003f))
      return FALSE;
  return TRUE;
}

/* Serialises PROFILE. babl does not check a profile's offsets, so it is given only profiles that
 * Little CMS has parsed and written anew.  */
static GBytes *
save_profile (cmsHPROFILE profile)
{
  cmsUInt32Number size = 0;

  if (!cmsSaveProfileToMem (profile, NULL, &size))
    return NULL;

  gpointer icc = g_malloc0 (size);
  cmsSaveProfileToMem (profile, icc, &size);
  return g_bytes_new_take (icc, size);
}

static gboolean
has_usable_tags (cmsHPROFILE profile)
{
  static const cmsTagSignature needed[]
      = { cmsSigRedColorantTag, cmsSigGreenColorantTag, cmsSigBlueColorantTag,
          cmsSigRedTRCTag,      cmsSigGreenTRCTag,      cmsSigBlueTRCTag };

  if (cmsGetColorSpace (profile) == cmsSigGrayData)
    return cmsReadTag (profile, cmsSigGrayTRCTag) != NULL;
  for (gsize i = 0; i < G_N_ELEMENTS (needed); i++)
    if (!cmsReadTag (profile, needed[i]))
      return FALSE;
  return cmsGetColorSpace (profile) == cmsSigRgbData;
}

/* Returns babl's space for ICC, or NULL once there are MOST_SPACES. babl never frees a space, and
 * does not check its tables for overflow.  */
static const Babl *
register_space (GBytes *icc)
{
  static GHashTable *by_profile, *distinct;
  const gchar *problem = NULL;

  G_LOCK (spaces);
  if (!by_profile)
    {
      by_profile = g_hash_table_new (g_bytes_hash, g_bytes_equal);
      distinct = g_hash_table_new (NULL, NULL);
    }

  const Babl *space = g_hash_table_lookup (by_profile, icc);
  if (!space && g_hash_table_size (distinct) < MOST_SPACES)
    {
      space = babl_space_from_icc (g_bytes_get_data (icc, NULL), (gint) g_bytes_get_size (icc),
                                   BABL_ICC_INTENT_RELATIVE_COLORIMETRIC, &problem);
      g_hash_table_add (distinct, (gpointer) space);
      if (space)
        g_hash_table_insert (by_profile, g_bytes_ref (icc), (gpointer) space);
    }
  G_UNLOCK (spaces);
  return space;
}

const Babl *
lat_space_from_icc (gconstpointer icc, gsize size)
{
  cmsHPROFILE profile = cmsOpenProfileFromMem (icc, size);

  if (!profile)
    return NULL;

  g_autoptr (GBytes) checked = has_usable_tags (profile) ? save_profile (profile) : NULL;
  cmsCloseProfile (profile);
  if (!checked)
    return NULL;
  return register_space (checked);
}

void
lat_space_decode_ramp (const Babl *space, gfloat *light, gint count)
{
  cmsHPROFILE profile = open_profile (space);
  const cmsToneCurve *curve = cmsReadTag (
      profile, cmsIsTag (profile, cmsSigGrayTRCTag) ? cmsSigGrayTRCTag : cmsSigGreenTRCTag);

  for (gint i = 0; i < count; i++)
    light[i] = cmsEvalToneCurveFloat (curve, (gfloat) i / (gfloat) (count - 1));
  cmsCloseProfile (profile);
}

void
lat_space_chromaticities (const Babl *space, gfloat xy[8])
{
  gfloat to_srgb[9];

  lat_space_matrix (lat_space_same_primaries (space, lat_srgb ()) ? lat_srgb () : space,
                    lat_srgb (), to_srgb);
  for (gint colour = 0; colour < 4; colour++)
    {
      gfloat xyz[3] = { 0 };

      for (gint row = 0; row < 3; row++)
        for (gint k = 0; k < 3; k++)
          xyz[row] += lat_srgb_to_xyz[3 * row + k] * (colour < 3 ? to_srgb[3 * k + colour] : 1);
      for (gint axis = 0; axis < 2; axis++)
        xy[2 * colour + axis] = roundf (1e4f * xyz[axis] / (xyz[0] + xyz[1] + xyz[2])) / 1e4f;
    }
}

static GBytes *
make_profile (const gfloat xy[8], gdouble gamma, const gchar *description)
{
  const cmsFloat64Number srgb_curve[] = { 2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045 };
  cmsToneCurve *curve
      = gamma > 0 ? cmsBuildGamma (NULL, gamma) : cmsBuildParametricToneCurve (NULL, 4, srgb_curve);
  const cmsCIExyYTRIPLE primaries
      = { { xy[0], xy[1], 1 }, { xy[2], xy[3], 1 }, { xy[4], xy[5], 1 } };
  cmsHPROFILE profile = cmsCreateRGBProfile (&(cmsCIExyY){ xy[6], xy[7], 1 }, &primaries,
                                             (cmsToneCurve *[]){ curve, curve, curve });

  cmsFreeToneCurve (curve);
  if (!profile)
    return NULL;

  cmsMLU *text = cmsMLUalloc (NULL, 1);
  cmsMLUsetASCII (text, "en", "US", description);
  cmsWriteTag (profile, cmsSigProfileDescriptionTag, text);
  cmsMLUfree (text);

  GBytes *icc = save_profile (profile);
  cmsCloseProfile (profile);
  if (icc)
    {
      /* A fixed date in the header, so that two runs write the same file.  */
      static const guint8 date[12] = { 2026 >> 8, 2026 & 0xff, 0, 1, 0, 1 };

      memcpy ((guint8 *) g_bytes_get_data (icc, NULL) + offsetof (cmsICCHeader, date), date,
              sizeof date);
    }
  return icc;
}

const Babl *
lat_space_from_chromaticities (const gfloat xy[8])
{
  /* White must lie well inside the primaries' triangle.  */
  for (gint k = 0; k < 3; k++)
    {
      const gfloat *from = xy + 2 * k, *to = xy + 2 * ((k + 1) % 3);
      const gfloat area
          = (to[0] - from[0]) * (xy[7] - from[1]) - (to[1] - from[1]) * (xy[6] - from[0]);

      if (!(area > 0.005f && fabsf (from[0]) < 2 && fabsf (from[1]) < 2 && xy[7] > 0.1f))
        return NULL;
    }

  g_autoptr (GBytes) icc = make_profile (xy, 0, "RGB");
  return icc ? lat_space_from_icc (g_bytes_get_data (icc, NULL), g_bytes_get_size (icc)) : NULL;
}

GBytes *
lat_space_icc (const Babl *space, gdouble gamma, const gchar *description)
{
  gfloat xy[8];

  lat_space_chromaticities (space, xy);
  return make_profile (xy, gamma, description);
}

GBytes *
lat_space_display_icc (const Babl *space)
{
  return lat_space_icc (space, 0,
                        lat_space_same_primaries (space, lat_srgb ())
                            ? "sRGB"
                            : "Wide-gamut RGB with the sRGB curve");
}
