/* Reads TIFF files, including Ward's LogLuv, through libtiff.  */
#include "formats/codecs/codecs.h"

#include "base/limits.h"
#include "formats/codecs/tiff-file.h"

/* The name of a colour model that cannot be merged, or NULL.  */
static const gchar *
foreign_model (guint16 kind)
{
  switch (kind)
    {
    case PHOTOMETRIC_MINISWHITE:
    case PHOTOMETRIC_MINISBLACK:
    case PHOTOMETRIC_RGB:
    case PHOTOMETRIC_PALETTE:
    case PHOTOMETRIC_YCBCR:
    case PHOTOMETRIC_LOGL:
    case PHOTOMETRIC_LOGLUV:
      return NULL;
    case PHOTOMETRIC_SEPARATED:
      return "CMYK";
    case PHOTOMETRIC_CIELAB:
    case PHOTOMETRIC_ICCLAB:
    case PHOTOMETRIC_ITULAB:
      return "CIELAB";
    case PHOTOMETRIC_CFA:
      return "CFA";
    default:
      return _ ("in an unknown colour model");
    }
}

static gboolean
inspect (TIFF *tiff, const gchar *path, LatHeader *header, GError **error)
{
  if (!tiff)
    return lat_fail_read (error, path, _ ("it is cut short or damaged"));

  const guint32 width = lat_tiff_long (tiff, TIFFTAG_IMAGEWIDTH, 0),
                height = lat_tiff_long (tiff, TIFFTAG_IMAGELENGTH, 0);
  const guint16 kind = lat_tiff_short (tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB);
  const gboolean logluv = kind == PHOTOMETRIC_LOGLUV || kind == PHOTOMETRIC_LOGL;

  if (!lat_check_size (path, width, height, error))
    return FALSE;
  if (foreign_model (kind))
    {
      g_autofree gchar *cause
          = g_strdup_printf (_ ("it is %s; convert it to RGB first"), foreign_model (kind));

      return lat_fail_read (error, path, cause);
    }
  *header
      = (LatHeader){ logluv ? LAT_FORMAT_LOGLUV : LAT_FORMAT_TIFF,
                     (gint) width,
                     (gint) height,
                     logluv
                         || lat_tiff_short (tiff, TIFFTAG_SAMPLEFORMAT, 0) == SAMPLEFORMAT_IEEEFP,
                     NULL,
                     0 };
  return lat_tiff_is_whole (tiff) || lat_fail_read (error, path, _ ("it is cut short"));
}

gboolean
lat_tiff_header (const gchar *path, LatHeader *header, GError **error)
{
  g_autoptr (TIFF) tiff = lat_tiff_open (path, "r");

  return inspect (tiff, path, header, error);
}

/* Whether a LogLuv file's white is equal-energy, as libtiff and Radiance assume unless a tag says
 * otherwise.  Files of Latitude 1.0 have D65.  They are recognised by strips of 16 rows, and by
 * lacking the tags that other writers add.  */
static gboolean
has_equal_energy_white (TIFF *tiff)
{
  gfloat *white;

  if (TIFFGetField (tiff, TIFFTAG_WHITEPOINT, &white))
    return white[0] > 0.323f;
  return lat_tiff_long (tiff, TIFFTAG_ROWSPERSTRIP, 0) != 16
         || TIFFGetField (tiff, TIFFTAG_XRESOLUTION, &(gfloat){ 0 })
         || TIFFGetField (tiff, TIFFTAG_STONITS, &(gdouble){ 0 })
         || lat_tiff_short (tiff, TIFFTAG_ORIENTATION, 0) != 0;
}

typedef struct
{
  LatPicture *picture;
  gint n_samples;
  guint16 orientation;
} Placing;

static void
place_row (gpointer data, const LatTiffRow *row)
{
  const Placing *job = data;
  const LatSource *size = &job->picture->source;
  const gboolean flip_x
      = job->orientation == ORIENTATION_TOPRIGHT || job->orientation == ORIENTATION_BOTRIGHT,
      flip_y = job->orientation == ORIENTATION_BOTRIGHT || job->orientation == ORIENTATION_BOTLEFT;
  const gfloat *in = row->bytes;

  for (gint c = 0; c < 3; c++)
    {
      gfloat *out
          = lat_plane_row (job->picture->rgb[c], flip_y ? size->height - 1 - row->y : row->y);

      for (gint i = 0; i < row->count; i++)
        out[flip_x ? size->width - 1 - row->x - i : row->x + i]
            = in[i * job->n_samples + c % job->n_samples];
    }
}

static gboolean
read_logluv (TIFF *tiff, const gchar *path, LatPicture *picture, GError **error)
{
  const gboolean grey = lat_tiff_short (tiff, TIFFTAG_PHOTOMETRIC, 0) == PHOTOMETRIC_LOGL;
  Placing job
      = { picture, grey ? 1 : 3, lat_tiff_short (tiff, TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT) };

  if (lat_tiff_short (tiff, TIFFTAG_SAMPLESPERPIXEL, 1) != job.n_samples
      || !TIFFSetField (tiff, TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_FLOAT))
    return lat_fail_read (error, path, _ ("its header is damaged"));
  if (!lat_tiff_read_rows (tiff, path, 1, job.n_samples * sizeof (gfloat) * 8, place_row, &job,
                           error))
    return FALSE;
  if (!grey)
    lat_picture_from_xyz (picture, has_equal_energy_white (tiff));
  return TRUE;
}

LatPicture *
lat_logluv_load (const gchar *path, GError **error)
{
  g_autoptr (TIFF) tiff = lat_tiff_open (path, "r");
  LatHeader header = { .format = LAT_FORMAT_OTHER };

  if (!inspect (tiff, path, &header, error))
    return NULL;
  if (header.format != LAT_FORMAT_LOGLUV)
    {
      lat_fail_read (error, path, _ ("its pixels are in a form that is not supported"));
      return NULL;
    }

  g_autoptr (LatPicture) picture
      = lat_picture_new (header.width, header.height, FALSE, lat_srgb (), error);
  if (!picture || !read_logluv (tiff, path, picture, error))
    return NULL;
  lat_picture_sanitise (picture);
  return g_steal_pointer (&picture);
}

/* Palettes, YCbCr and pictures of few bits, which libtiff turns into bytes.  */
static gboolean
read_as_bytes (TIFF *tiff, const gchar *path, const LatLayout *layout, LatRaster *raster,
               GError **error)
{
  g_autofree guint32 *pixels
      = lat_try_alloc (sizeof (guint32) * layout->width * layout->height, error);

  if (!pixels)
    return FALSE;
  if (!TIFFReadRGBAImageOriented (tiff, layout->width, layout->height, pixels,
                                  lat_tiff_short (tiff, TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT),
                                  TRUE))
    return lat_fail_read (error, path, _ ("its pixels are in a form that is not supported"));
  for (gint y = 0; y < layout->height; y++)
    for (gint c = 0; c < 3; c++)
      lat_raster_store (raster, c, 0, y, layout->width,
                        (guint8 *) (pixels + (gsize) y * layout->width)
                            + (G_BYTE_ORDER == G_LITTLE_ENDIAN ? c : 3 - c),
                        4);
  return TRUE;
}

/* TIFF 6.0, section 20: the curve and primaries of a file that has no profile.  */
static void
read_colorimetry (TIFF *tiff, LatLayout *layout)
{
  const guint16 *curves[3] = { NULL };
  const gfloat *primaries, *white;

  if (lat_sample_is_short (layout->sample)
      && TIFFGetField (tiff, TIFFTAG_TRANSFERFUNCTION, curves, curves + 1, curves + 2))
    layout->curve = curves[1] ? curves[1] : curves[0];
  if (TIFFGetField (tiff, TIFFTAG_PRIMARYCHROMATICITIES, &primaries)
      && TIFFGetField (tiff, TIFFTAG_WHITEPOINT, &white))
    layout->space = lat_space_from_chromaticities (
        (gfloat[]){ primaries[0], primaries[1], primaries[2], primaries[3], primaries[4],
                    primaries[5], white[0], white[1] });
}

LatPicture *
lat_tiff_load (const gchar *path, LatStorage *storage, GError **error)
{
  g_autoptr (TIFF) tiff = lat_tiff_open (path, "r");
  LatLayout layout = { 0 };
  guint16 n_extra = 0, *extra = NULL;
  guint32 icc_size = 0;

  if (!inspect (tiff, path, &(LatHeader){ 0 }, error))
    return NULL;

  const guint16 kind = lat_tiff_short (tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB);
  const gboolean plain = lat_tiff_layout (tiff, &layout)
                         && (kind == PHOTOMETRIC_RGB || kind == PHOTOMETRIC_MINISBLACK);
  TIFFGetField (tiff, TIFFTAG_ICCPROFILE, &icc_size, &layout.icc);
  TIFFGetField (tiff, TIFFTAG_EXTRASAMPLES, &n_extra, &extra);
  layout.icc_size = icc_size;
  layout.n_colours = plain && kind == PHOTOMETRIC_MINISBLACK ? 1 : 3;
  layout.has_alpha = plain && n_extra > 0 && extra[0] != EXTRASAMPLE_UNSPECIFIED;
  layout.premultiplied = layout.has_alpha && extra[0] == EXTRASAMPLE_ASSOCALPHA;
  if (plain)
    read_colorimetry (tiff, &layout);
  else
    {
      layout.sample = LAT_SAMPLE_U8;
      layout.bits = 8;
    }

  g_autoptr (LatRaster) raster = lat_raster_new (&layout, error);
  return raster
                 && (plain ? lat_tiff_read_samples : read_as_bytes) (tiff, path, &layout, raster,
                                                                     error)
             ? lat_raster_finish (raster, storage)
             : NULL;
}
