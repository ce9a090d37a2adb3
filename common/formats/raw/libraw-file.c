#include "formats/raw/libraw-file.h"

#include "base/limits.h"

#include <errno.h>

#define ZLIB_CAPABILITY (1 << 6) /* which LibRaw names only from 0.21 on */
#define UNPACKED_BYTES_A_PIXEL 8

#if LIBRAW_COMPILE_CHECK_VERSION_NOTLESS(0, 22)
typedef INT64 Offset;
#else
typedef int Offset;
#endif

GMutex lat_libraw_lock;

gboolean
lat_libraw_check (gint status, const gchar *path, GError **error)
{
  if (status == LIBRAW_UNSUFFICIENT_MEMORY || status == ENOMEM)
    return lat_fail_memory (error, path);
  if (status == LIBRAW_FILE_UNSUPPORTED)
    return lat_fail_read (error, path, _ ("it is not a RAW file that LibRaw supports"));
  if (status == LIBRAW_NOT_IMPLEMENTED)
    return lat_fail_read (error, path, _ ("its pixels are in a form that is not supported"));
  if (status == LIBRAW_IO_ERROR || status == LIBRAW_DATA_ERROR)
    return lat_fail_read (error, path, _ ("it is cut short or damaged"));
  return status == LIBRAW_SUCCESS
         || lat_fail_read (error, path,
                           status > 0 ? g_strerror (status) : libraw_strerror (status));
}

static gint
open_file (libraw_data_t *raw, const gchar *path)
{
#ifdef G_OS_WIN32
  /* LibRaw's MinGW build cannot open wide file names, so GLib may have to supply the short
   * name.  */
  g_autofree gchar *narrow = g_win32_locale_filename_from_utf8 (path);

  return narrow ? libraw_open_file (raw, narrow) : EINVAL;
#else
  return libraw_open_file (raw, path);
#endif
}

libraw_data_t *
lat_libraw_open (const gchar *path, gint shot, GError **error)
{
  g_autoptr (libraw_data_t) raw = libraw_init (0);

  if (raw)
#if LIBRAW_COMPILE_CHECK_VERSION_NOTLESS(0, 21)
    raw->rawparams.shot_select = shot;
#else
    raw->params.shot_select = shot;
#endif
  if (!lat_libraw_check (raw ? open_file (raw, path) : LIBRAW_UNSUFFICIENT_MEMORY, path, error)
      || !lat_check_size (path, raw->sizes.width, raw->sizes.height, error))
    return NULL;
  return g_steal_pointer (&raw);
}

static void
on_data_error (void *damaged, const char *file G_GNUC_UNUSED, const Offset offset G_GNUC_UNUSED)
{
  *(gboolean *) damaged = TRUE;
}

/* Detects a truncated file, which some of LibRaw's decoders do not report.  A sensor with a black
 * level never gives a row of zeros.  */
static gboolean
ends_in_zeros (const libraw_data_t *raw)
{
  const guint16 *mosaic = lat_libraw_mosaic (raw);
  gboolean zeros = mosaic && lat_libraw_black (raw) > 0 && !raw->idata.dng_version;

  for (gint x = 0; zeros && x < raw->sizes.width; x++)
    zeros = mosaic[(gsize) (raw->sizes.height - 1) * (raw->sizes.raw_pitch / 2) + x] == 0;
  return zeros;
}

gboolean
lat_libraw_unpack (libraw_data_t *raw, const gchar *path, GError **error)
{
  gboolean damaged = FALSE;

  if (!lat_check_memory ((gdouble) UNPACKED_BYTES_A_PIXEL * raw->sizes.width * raw->sizes.height,
                         error))
    return FALSE;
  if (raw->idata.dng_version && strstr (libraw_unpack_function_name (raw), "deflate")
      && !(libraw_capabilities () & ZLIB_CAPABILITY))
    return lat_fail_read (
        error, path, _ ("it is compressed in a way that this build of LibRaw does not support"));
  libraw_set_dataerror_handler (raw, on_data_error, &damaged);

  const gint status = libraw_unpack (raw);
  libraw_set_dataerror_handler (raw, NULL, NULL);
  return lat_libraw_check (
      status == LIBRAW_SUCCESS && (damaged || ends_in_zeros (raw)) ? LIBRAW_DATA_ERROR : status,
      path, error);
}

LatSensor
lat_libraw_sensor (libraw_data_t *raw)
{
  const guint filters = raw->idata.filters;
  LatSensor sensor = { raw->sizes.width,
                       raw->sizes.height,
                       { { -1, -1 }, { -1, -1 } },
                       raw->sizes.left_margin,
                       raw->sizes.top_margin };
  gint colours[2][2];

  /* FILTERS has a byte for each pair of rows.  LibRaw calls the second green 3.  */
  if (filters <= 1000 || filters != (filters & 0xff) * 0x01010101 || raw->idata.colors != 3)
    return sensor;
  for (gint k = 0; k < 4; k++)
    colours[k / 2][k % 2] = filters >> 2 * k & 1 ? 1 : (gint) (filters >> 2 * k & 2);

  const gint odd = colours[0][0] == 1;
  if (colours[0][!odd] == 1 && colours[1][odd] == 1 && colours[0][odd] + colours[1][!odd] == 2
      && colours[0][odd] != 1)
    memcpy (sensor.colours, colours, sizeof colours);
  return sensor;
}

guint
lat_libraw_black (const libraw_data_t *raw)
{
  const guint *blacks = raw->color.cblack;

  return raw->color.black + blacks[1] + (blacks[4] && blacks[5] ? blacks[6] : 0);
}

guint16 *
lat_libraw_mosaic (const libraw_data_t *raw)
{
  const libraw_image_sizes_t *sizes = &raw->sizes;

  if (!raw->rawdata.raw_image || sizes->top_margin + sizes->height > sizes->raw_height
      || sizes->left_margin + sizes->width > sizes->raw_width)
    return NULL;
  return raw->rawdata.raw_image + (gsize) sizes->top_margin * (sizes->raw_pitch / 2)
         + sizes->left_margin;
}
