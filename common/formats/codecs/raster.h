/* Converts a file's samples to a picture in linear light.  A reader describes them in a LatLayout,
 * stores them in a LatRaster, and calls lat_raster_finish().  */
#pragma once

#include "formats/codecs/transfer.h"

#include "formats/formats.h"
#include "frame/frame.h"

/* How a picture's numbers were stored, before they were read as linear light.  */
typedef struct
{
  LatDepth depth; /* the least depth that holds them as sRGB codes without loss */
  LatOrigin origin;
  gboolean eight_bits, broken_profile;
} LatStorage;

typedef enum
{
  LAT_SAMPLE_U8,
  LAT_SAMPLE_U16,
  LAT_SAMPLE_U32,
  LAT_SAMPLE_FLOAT,
  LAT_SAMPLE_DOUBLE,
  LAT_SAMPLE_FLOAT_24,
  LAT_SAMPLE_HALF
} LatSample;

/* Whether it is an integer of at most 16 bits, so that a table can hold every code.  */
LAT_INLINE gboolean
lat_sample_is_short (LatSample sample)
{
  return sample == LAT_SAMPLE_U8 || sample == LAT_SAMPLE_U16;
}

LAT_INLINE gboolean
lat_sample_is_float (LatSample sample)
{
  return !lat_sample_is_short (sample) && sample != LAT_SAMPLE_U32;
}

typedef struct
{
  gint width, height;
  gint n_colours; /* 1 or 3 */
  gboolean has_alpha, premultiplied;
  LatSample sample;
  gint bits;         /* the significant bits of integer samples */
  gconstpointer icc; /* or NULL */
  gsize icc_size;

  /* Without a profile, the first of these that is stated holds.  With none, integers are sRGB and
   * floats are linear.  */
  const Babl *space;    /* for the primaries; or NULL */
  const guint16 *curve; /* the light of each code; or NULL */
  gfloat gamma;         /* or 0 */
  LatCicp cicp;
} LatLayout;

typedef struct LatRaster LatRaster;

LatRaster *lat_raster_new (const LatLayout *layout, GError **error);
void lat_raster_free (LatRaster *raster);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatRaster, lat_raster_free)

/* Stores COUNT samples of CHANNEL, which lie STRIDE samples apart, in native byte order.  Alpha is
 * the channel after the colours.  */
void lat_raster_store (LatRaster *raster, gint channel, gint x, gint y, gint count,
                       gconstpointer samples, gsize stride);

/* Returns the picture, which the caller then owns, and fills in STORAGE.  RASTER must still be
 * freed.  */
LatPicture *lat_raster_finish (LatRaster *raster, LatStorage *storage);

/* Loads a file of any format that Latitude reads itself, except JPEG and RAW.  The new picture is
 * not turned upright.  */
LatPicture *lat_picture_load (const gchar *path, const LatHeader *header, LatStorage *storage,
                              GError **error);
